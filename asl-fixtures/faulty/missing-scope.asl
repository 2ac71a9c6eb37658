// A Scope on a missing object is skipped whole.
// iasl: -f
// diagnostics: AE_NOT_FOUND
// expect: \_SB.NONE => AE_NOT_FOUND
// expect: \_SB.LOST => AE_NOT_FOUND
// expect: \LAST => 2
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (\_SB.NONE, DeviceObj)

    Scope (\_SB.NONE)
    {
        Name (\_SB.LOST, 1)
    }
    Name (LAST, 2)
}

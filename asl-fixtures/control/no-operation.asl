// Noop and BreakPoint do nothing.
// expect: \MAIN => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Method (MAIN)
    {
        Noop
        BreakPoint
        Return (1)
    }
}

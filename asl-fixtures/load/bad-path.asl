// LoadTable refuses a path with a name of more than four characters, and loads nothing.
// with: oem-table
// expect: \MAIN("\\LONGER", "") => AE_BAD_PATHNAME
// expect: \MAIN("\\", "\\_SB.LONGER") => AE_BAD_PATHNAME
// expect: \MAIN("\\NONE", "") => AE_NOT_FOUND
// expect: \NUM => AE_NOT_FOUND
DefinitionBlock ("", "DSDT", 2, "TEST", "LOAD", 1)
{
    Method (MAIN, 2) { Return (LoadTable ("OEM1", "TEST", "EXTRA", Arg0, Arg1, 0)) }
}

// Fatal aborts the evaluation in ACPICA. Windows goes on.
// expect: \MAIN => AE_ERROR
// windows: 1
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (MAIN)
    {
        Fatal (1, 0x1234, 5)
        Return (1)
    }
}

// A local outlives its method in Windows, for the references to it.
// expect: \MAIN => AE_AML_OPERAND_TYPE
// windows: 7
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (LEAK)
    {
        Local0 = 7
        Return (RefOf (Local0))
    }

    Method (MAIN) { Return (DerefOf (LEAK ())) }
}

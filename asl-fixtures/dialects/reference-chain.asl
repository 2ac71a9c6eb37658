// DerefOf takes one step along a chain of references in ACPICA, and goes to its end in Windows.
// expect: \MAIN => AE_AML_OPERAND_TYPE
// windows: 8
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (NUM, 7)

    Method (MAIN)
    {
        Local0 = RefOf (NUM)
        Local1 = RefOf (Local0)
        Local2 = DerefOf (Local1)
        Return (Local2 + 1)
    }
}

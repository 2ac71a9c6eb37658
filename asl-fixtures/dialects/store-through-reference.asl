// Windows stores and counts through a local that holds a reference, where ACPICA replaces or refuses it.
// expect: \STOR => 1
// windows: 9
// expect: \INCR => AE_AML_OPERAND_TYPE
// windows: 6
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (NUM, 1)

    Method (STOR)
    {
        Local0 = RefOf (NUM)
        Local0 = 9
        Return (NUM)
    }

    Method (INCR)
    {
        NUM = 5
        Local0 = RefOf (NUM)
        Local0++
        Return (NUM)
    }
}

// A store to a local that holds a reference replaces the local, and Increment refuses it.
// expect: \STOR => 1
// expect: \INCR => AE_AML_OPERAND_TYPE
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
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
        Local0 = RefOf (NUM)
        Local0++
        Return (NUM)
    }
}

// Each encoding of an integer constant gives its value.
// expect: \ZER => 0
// expect: \UNO => 1
// expect: \ALL => Ones
// expect: \BYTE => 0xFE
// expect: \WORD => 0xFEDC
// expect: \DWRD => 0xFEDCBA98
// expect: \QWRD => 0xFEDCBA9876543210
// expect: \REVT => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Name (ZER, Zero)
    Name (UNO, One)
    Name (ALL, Ones)
    Name (BYTE, 0xFE)
    Name (WORD, 0xFEDC)
    Name (DWRD, 0xFEDCBA98)
    Name (QWRD, 0xFEDCBA9876543210)

    // The interpreter's revision may be any integer.
    Method (REVT)
    {
        Local0 = Revision
        Return (ObjectType (Local0))
    }
}

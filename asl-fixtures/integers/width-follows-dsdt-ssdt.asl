// A revision 2 table, which alone would have 64-bit integers.
DefinitionBlock ("", "SSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (BNOT, 1) { Return (~Arg0) }
    Method (QWRD) { Return (0x1122334455667788) }
}

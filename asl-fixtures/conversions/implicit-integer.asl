// An operand that must be an integer reads a string as hexadecimal, and a buffer as little-endian.
// expect: \MAIN("10") => 0x10
// expect: \MAIN("0x1f") => 0x1F
// expect: \MAIN("1Fz2") => 0x1F
// expect: \MAIN("123456789ABCDEF012") => 0x123456789ABCDEF0
// expect: \MAIN(Buffer {0x34, 0x12}) => 0x1234
// expect: \MAIN(Package {1}) => AE_AML_OPERAND_TYPE
// expect: \NONE => AE_AML_BUFFER_LIMIT
DefinitionBlock ("", "DSDT", 2, "TEST", "CONVERSI", 1)
{
    Method (MAIN, 1) { Return (Arg0 + 0) }
    Method (NONE) { Return (MAIN (Buffer (0) {})) }
}

// ToInteger reads decimal or 0x-prefixed text, and up to eight bytes of a buffer.
// expect: \MAIN("123") => 123
// expect: \MAIN("017") => 17
// expect: \MAIN("0x1f") => 0x1F
// expect: \MAIN("  42 volts") => 42
// expect: \MAIN("volts") => 0
// expect: \MAIN("18446744073709551615") => Ones
// expect: \MAIN(Buffer {1, 2}) => 0x0201
// expect: \MAIN(Buffer {1, 2, 3, 4, 5, 6, 7, 8, 9}) => 0x0807060504030201
// expect: \MAIN(Package {1}) => AE_AML_OPERAND_TYPE
DefinitionBlock ("", "DSDT", 2, "TEST", "CONVERSI", 1)
{
    Method (MAIN, 1) { Return (ToInteger (Arg0)) }
}

// ToHexString and ToDecimalString do not pad an integer, and join a buffer's bytes with commas.
// expect: \HEX(0x1A) => "0x1A"
// expect: \HEX(0) => "0x0"
// expect: \HEX(Buffer {1, 0xAB}) => "0x01,0xAB"
// expect: \HEX("text") => "text"
// expect: \DEC(0) => "0"
// expect: \DEC(Ones) => "18446744073709551615"
// expect: \DEC(Buffer {0, 20, 255}) => "0,20,255"
DefinitionBlock ("", "DSDT", 2, "TEST", "CONVERSI", 1)
{
    Method (HEX, 1) { Return (ToHexString (Arg0)) }
    Method (DEC, 1) { Return (ToDecimalString (Arg0)) }
}

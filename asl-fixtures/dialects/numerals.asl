// Windows reads and writes numerals as C does.
// expect: \READ("017") => 17
// windows: 15
// expect: \READ("-1") => 0
// windows: Ones
// expect: \READ("0x123456789ABCDEF01") => 0x123456789ABCDEF0
// windows: Ones
// expect: \JOIN(0x1A) => "n=000000000000001A"
// windows: "n=1a"
// expect: \HEX(0x1A) => "0x1A"
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (READ, 1) { Return (ToInteger (Arg0)) }
    Method (JOIN, 1) { Return (Concatenate ("n=", Arg0)) }
    Method (HEX, 1) { Return (ToHexString (Arg0)) }
}

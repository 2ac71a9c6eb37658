// ToString stops at the length given, at a NUL, or at the end of the buffer.
// expect: \MAIN(Buffer {0x41, 0x42, 0x43}, 2) => "AB"
// expect: \MAIN(Buffer {0x41, 0, 0x43}, Ones) => "A"
// expect: \MAIN(Buffer {0x41, 0x42}, Ones) => "AB"
// expect: \MAIN(Buffer {0x41}, 0) => ""
// expect: \MAIN(0x4241, Ones) => "AB"
DefinitionBlock ("", "DSDT", 2, "TEST", "CONVERSI", 1)
{
    Method (MAIN, 2) { Return (ToString (Arg0, Arg1)) }
}

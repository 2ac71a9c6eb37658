// Concatenate gives a buffer when its first operand is a buffer or an integer.
// expect: \MAIN(Buffer {1}, Buffer {2, 3}) => Buffer {1, 2, 3}
// expect: \MAIN(Buffer {1}, "A") => Buffer {1, 0x41, 0}
// expect: \MAIN(Buffer {1}, 2) => Buffer {1, 2, 0, 0, 0, 0, 0, 0, 0}
// expect: \MAIN(1, "1F") => Buffer {1, 0, 0, 0, 0, 0, 0, 0, 0x1F, 0, 0, 0, 0, 0, 0, 0}
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERS", 1)
{
    Method (MAIN, 2) { Return (Concatenate (Arg0, Arg1)) }
}

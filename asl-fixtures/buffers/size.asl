// A buffer is as long as its size or its initialiser, whichever is more.
// expect: \MAKE(4) => Buffer {1, 2, 0, 0}
// expect: \MAKE(1) => Buffer {1, 2}
// expect: \SIZE(0x1000) => 0x1000
// expect: \NONE => Buffer {}
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERS", 1)
{
    Name (NONE, Buffer (0) {})

    Method (MAKE, 1) { Return (Buffer (Arg0) { 1, 2 }) }
    Method (SIZE, 1)
    {
        Local0 = MAKE (Arg0)
        Return (SizeOf (Local0))
    }
}

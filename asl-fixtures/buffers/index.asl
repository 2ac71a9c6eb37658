// Index reads one byte of a buffer, and writes the first byte of whatever is stored.
// expect: \GET(2) => 3
// expect: \GET(3) => AE_AML_BUFFER_LIMIT
// expect: \PUT(0, 0x1234) => Buffer {0x34, 2, 3}
// expect: \PUT(1, "AB") => Buffer {0x34, 0x41, 3}
// expect: \PUT(2, Buffer {9, 8}) => Buffer {0x34, 0x41, 9}
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERS", 1)
{
    Name (DATA, Buffer () { 1, 2, 3 })

    Method (GET, 1) { Return (DerefOf (DATA[Arg0])) }
    Method (PUT, 2)
    {
        DATA[Arg0] = Arg1
        Return (DATA)
    }
}

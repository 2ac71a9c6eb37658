// CreateField spans any bits, and reads as a Buffer however small it is.
// expect: \GET(4, 8) => Buffer {0x32}
// expect: \GET(4, 13) => Buffer {0x32, 0x14}
// expect: \PUT(4, 12, 0xABC) => Buffer {0xC1, 0xAB, 0x65}
// expect: \PUT(4, 16, Buffer {0xFF}) => Buffer {0xF1, 0x0F, 0x60}
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERFI", 1)
{
    Name (DATA, Buffer () { 0x21, 0x43, 0x65 })

    Method (GET, 2, Serialized)
    {
        CreateField (DATA, Arg0, Arg1, BITS)
        Return (BITS)
    }
    Method (PUT, 3, Serialized)
    {
        CreateField (DATA, Arg0, Arg1, BITS)
        BITS = Arg2
        Return (DATA)
    }
}

// A named buffer keeps its length: the value is cut or padded. Only an empty buffer grows.
// expect: \MAIN(Buffer {1, 2, 3, 4}) => Buffer {1, 2, 3}
// expect: \MAIN(Buffer {9}) => Buffer {9, 0, 0}
// expect: \MAIN(0x11223344) => Buffer {0x44, 0x33, 0x22}
// expect: \MAIN("A") => Buffer {0x41, 0, 0}
// expect: \GROW(Buffer {1, 2}) => Buffer {1, 2}
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (DATA, Buffer (3) {})
    Name (NONE, Buffer (0) {})

    Method (MAIN, 1)
    {
        DATA = Arg0
        Return (DATA)
    }
    Method (GROW, 1)
    {
        NONE = Arg0
        Return (NONE)
    }
}

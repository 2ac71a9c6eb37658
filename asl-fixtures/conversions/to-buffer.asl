// ToBuffer gives an integer's eight bytes, or a string's characters and its NUL.
// expect: \MAIN(0x0201) => Buffer {1, 2, 0, 0, 0, 0, 0, 0}
// expect: \MAIN("AB") => Buffer {0x41, 0x42, 0}
// expect: \MAIN(Buffer {7}) => Buffer {7}
DefinitionBlock ("", "DSDT", 2, "TEST", "CONVERSI", 1)
{
    Method (MAIN, 1) { Return (ToBuffer (Arg0)) }
}

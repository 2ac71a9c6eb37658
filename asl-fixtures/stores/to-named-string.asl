// A store to a named string converts the value, and the string takes the new length.
// expect: \MAIN("uvwxyz") => "uvwxyz"
// expect: \MAIN("q") => "q"
// expect: \MAIN(0x4241) => "0000000000004241"
// expect: \MAIN(Buffer {1, 0xAB}) => "0x01 0xAB"
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (TEXT, "abc")

    Method (MAIN, 1)
    {
        TEXT = Arg0
        Return (TEXT)
    }
}

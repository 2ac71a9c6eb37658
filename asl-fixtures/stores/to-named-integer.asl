// A store to a named integer converts the value.
// expect: \MAIN("1F") => 0x1F
// expect: \MAIN(Buffer {1, 2}) => 0x0201
// expect: \MAIN(Package {1}) => AE_AML_OPERAND_TYPE
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (NUM, 0)

    Method (MAIN, 1)
    {
        NUM = Arg0
        Return (NUM)
    }
}

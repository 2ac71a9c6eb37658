// A buffer field must lie within its buffer, and have at least one bit.
// expect: \WORD(2) => 0x0403
// expect: \WORD(3) => AE_AML_BUFFER_LIMIT
// expect: \SPAN(33) => AE_AML_BUFFER_LIMIT
// expect: \SPAN(0) => AE_AML_OPERAND_VALUE
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERFI", 1)
{
    Name (DATA, Buffer () { 1, 2, 3, 4 })

    Method (WORD, 1, Serialized)
    {
        CreateWordField (DATA, Arg0, BITS)
        Return (BITS)
    }
    Method (SPAN, 1, Serialized)
    {
        CreateField (DATA, 0, Arg0, BITS)
        Return (BITS)
    }
}

// A buffer field sees a later store to its named buffer.
// expect: \MAIN => 8
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERFI", 1)
{
    Name (DATA, Buffer () { 1, 2 })
    CreateByteField (DATA, 1, LAST)

    Method (MAIN)
    {
        DATA = Buffer () { 7, 8 }
        Return (LAST)
    }
}

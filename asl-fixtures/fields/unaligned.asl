// A write that straddles access units reads only the partly covered ones, and cuts the value to fit.
// options: {"fill": 255}
// expect: \MAIN(0x71234) => 0x1234
// accesses: R8 SystemIO 0x80=0xFF, W8 SystemIO 0x80=0x4F, W8 SystemIO 0x81=0x23
// accesses: R8 SystemIO 0x82=0xFF, W8 SystemIO 0x82=0xF1
// accesses: R8 SystemIO 0x80=0x4F, R8 SystemIO 0x81=0x23, R8 SystemIO 0x82=0xF1
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 3)
    Field (PORT, ByteAcc, NoLock, Preserve) { , 4, BITS, 16 }

    Method (MAIN, 1)
    {
        BITS = Arg0
        Return (BITS)
    }
}

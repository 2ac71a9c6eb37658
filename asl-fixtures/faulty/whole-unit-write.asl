// A write that covers a whole access unit of a Preserve field does not read it first.
// options: {"strict": true}
// expect: \FULL => nothing
// accesses: W16 SystemIO 0x80=0x1234
// expect: \HALF => nothing
// accesses: R16 SystemIO 0x82=0x0, W16 SystemIO 0x82=0x56
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 4)
    Field (PORT, WordAcc, NoLock, Preserve) { WORD, 16, BYTE, 8 }

    Method (FULL) { WORD = 0x1234 }
    Method (HALF) { BYTE = 0x56 }
}

// An IndexField writes each unit's byte offset to the index register, then uses the data register.
// options: {"strict": true}
// expect: \WRIT => nothing
// accesses: W8 SystemIO 0x70=0x10, W8 SystemIO 0x71=0x34, W8 SystemIO 0x70=0x11, W8 SystemIO 0x71=0x12
// expect: \FLIP => nothing
// accesses: W8 SystemIO 0x70=0x12, R8 SystemIO 0x71=0x12, W8 SystemIO 0x70=0x12, W8 SystemIO 0x71=0x13
// expect: \FLAG => 1
// accesses: W8 SystemIO 0x70=0x12, R8 SystemIO 0x71=0x13
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (PORT, SystemIO, 0x70, 2)
    Field (PORT, ByteAcc, NoLock, Preserve) { INDX, 8, DATA, 8 }
    IndexField (INDX, DATA, ByteAcc, NoLock, Preserve) { Offset (0x10), WORD, 16, FLAG, 1 }

    Method (WRIT) { WORD = 0x1234 }
    Method (FLIP) { FLAG = 1 }
}

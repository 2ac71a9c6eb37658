// A field is read in aligned units of its access width.
// options: {"fill": 17}
// expect: \BYTE => 0x1111
// accesses: R8 SystemMemory 0x1003=0x11, R8 SystemMemory 0x1004=0x11
// expect: \WORD => 0x1111
// accesses: R16 SystemMemory 0x1002=0x1111, R16 SystemMemory 0x1004=0x1111
// expect: \DWRD => 0x1111
// accesses: R32 SystemMemory 0x1000=0x11111111, R32 SystemMemory 0x1004=0x11111111
// expect: \QWRD => 0x1111
// accesses: R64 SystemMemory 0x1000=0x1111111111111111
// expect: \ANY => 0x1111
// accesses: R8 SystemMemory 0x1003=0x11, R8 SystemMemory 0x1004=0x11
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (RAM, SystemMemory, 0x1000, 8)
    Field (RAM, ByteAcc, NoLock, Preserve) { Offset (3), BYTE, 16 }
    Field (RAM, WordAcc, NoLock, Preserve) { Offset (3), WORD, 16 }
    Field (RAM, DWordAcc, NoLock, Preserve) { Offset (3), DWRD, 16 }
    Field (RAM, QWordAcc, NoLock, Preserve) { Offset (3), QWRD, 16 }
    Field (RAM, AnyAcc, NoLock, Preserve) { Offset (3), ANY, 16 }
}

// AccessAs changes the width for the fields after it.
// expect: \BYTE => 0
// accesses: R8 SystemMemory 0x1000=0x0
// expect: \DWRD => 0
// accesses: R32 SystemMemory 0x1004=0x0
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (RAM, SystemMemory, 0x1000, 8)
    Field (RAM, ByteAcc, NoLock, Preserve)
    {
        BYTE, 8,
        AccessAs (DWordAcc),
        Offset (5),
        DWRD, 8,
    }
}

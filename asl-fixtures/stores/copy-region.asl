// CopyObject of a region makes its target a region over the same addresses.
// expect: \COPY => 10
// expect: \READ => 0x5A
// accesses: W8 SystemMemory 0x1001=0x5A, R8 SystemMemory 0x1001=0x5A
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    OperationRegion (RAM, SystemMemory, 0x1000, 4)
    Field (RAM, ByteAcc, NoLock, Preserve) { Offset (1), ORIG, 8 }
    Name (TWIN, 0)

    Method (COPY)
    {
        CopyObject (RAM, TWIN)
        Return (ObjectType (TWIN))
    }

    Method (READ, 0, Serialized)
    {
        Field (TWIN, ByteAcc, NoLock, Preserve) { Offset (1), SAME, 8 }
        ORIG = 0x5A
        Return (SAME)
    }
}

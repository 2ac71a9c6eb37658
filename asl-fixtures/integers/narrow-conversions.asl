// In a revision 1 DSDT an integer is four bytes, and a wider field is a Buffer.
// expect: \TBUF(0x0201) => Buffer {1, 2, 0, 0}
// expect: \TINT(Buffer {1, 2, 3, 4, 5}) => 0x04030201
// expect: \JOIN("n=", 0x1A) => "n=0000001A"
// expect: \JOIN(1, 2) => Buffer {1, 0, 0, 0, 2, 0, 0, 0}
// expect: \WIDE => Buffer {0, 0, 0, 0, 0}
DefinitionBlock ("", "DSDT", 1, "TEST", "INTEGERS", 1)
{
    OperationRegion (RAM, SystemMemory, 0x1000, 8)
    Field (RAM, ByteAcc, NoLock, Preserve) { WIDE, 33 }

    Method (TBUF, 1) { Return (ToBuffer (Arg0)) }
    Method (TINT, 1) { Return (ToInteger (Arg0)) }
    Method (JOIN, 2) { Return (Concatenate (Arg0, Arg1)) }
}

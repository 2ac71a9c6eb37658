// A declaration's operands are evaluated where it stands, not when the object is first used.
// expect: \DATA => Buffer {7, 8}
// expect: \LIST => Package {7, null}
// expect: \BYTE => 9
// expect: \UNIT => 0
// accesses: R8 SystemIO 0x2=0x0
// expect: \BNKD => 0
// accesses: W8 SystemIO 0x2=0x2, R8 SystemIO 0x3=0x0
DefinitionBlock ("", "DSDT", 2, "TEST", "MODULELE", 1)
{
    Name (NUM, 2)
    Name (SRC, Buffer () { 7, 8, 9, 10 })

    Name (DATA, Buffer (NUM) { 7, 8 })
    Name (LIST, Package (NUM) { 7 })
    CreateByteField (SRC, NUM, BYTE)
    OperationRegion (PORT, SystemIO, NUM, 2)
    Field (PORT, ByteAcc, NoLock, Preserve) { UNIT, 8 }
    BankField (PORT, UNIT, NUM, ByteAcc, NoLock, Preserve) { Offset (1), BNKD, 8 }

    NUM = 3
}

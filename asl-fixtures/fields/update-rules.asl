// The update rule decides what a write does to the other bits of its access unit.
// options: {"fill": 90, "strict": true}
// expect: \KEEP => nothing
// accesses: R16 SystemIO 0x80=0x5A5A, W16 SystemIO 0x80=0x5A3A
// expect: \SET => nothing
// accesses: W16 SystemIO 0x80=0xFF3F
// expect: \CLR => nothing
// accesses: W16 SystemIO 0x80=0x30
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 2)
    Field (PORT, WordAcc, NoLock, Preserve) { , 4, FPRE, 4 }
    Field (PORT, WordAcc, NoLock, WriteAsOnes) { , 4, FONE, 4 }
    Field (PORT, WordAcc, NoLock, WriteAsZeros) { , 4, FZER, 4 }

    Method (KEEP) { FPRE = 3 }
    Method (SET) { FONE = 3 }
    Method (CLR) { FZER = 3 }
}

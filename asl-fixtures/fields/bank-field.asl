// A BankField selects its bank before every access.
// options: {"strict": true}
// expect: \ONE8 => 0
// accesses: W8 SystemIO 0x80=0x1, R8 SystemIO 0x81=0x0
// expect: \WRIT => nothing
// accesses: W8 SystemIO 0x80=0x2, W8 SystemIO 0x81=0x34, W8 SystemIO 0x80=0x2, W8 SystemIO 0x82=0x12
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 3)
    Field (PORT, ByteAcc, NoLock, Preserve) { BANK, 8 }
    BankField (PORT, BANK, 1, ByteAcc, NoLock, Preserve) { Offset (1), ONE8, 8 }
    BankField (PORT, BANK, 2, ByteAcc, NoLock, Preserve) { Offset (1), TW16, 16 }

    Method (WRIT) { TW16 = 0x1234 }
}

// Code outside any method can loop, call methods and reach hardware.
// accesses: W8 SystemIO 0x80=0x2, W8 SystemIO 0x80=0x1, R8 SystemIO 0x80=0x1
// expect: \_SB.DEV0._ADR => 5
DefinitionBlock ("", "DSDT", 2, "TEST", "MODULELE", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 1)
    Field (PORT, ByteAcc, NoLock, Preserve) { POST, 8 }
    Method (SHOW, 1) { POST = Arg0 }

    Name (LEFT, 2)
    While (LEFT)
    {
        SHOW (LEFT)
        LEFT--
    }

    If (POST == 1)
    {
        Device (\_SB.DEV0) { Name (_ADR, 5) }
    }
}

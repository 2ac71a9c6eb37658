// In Windows a serial bus takes any data, and AttribBytes sets the size of its buffer.
// expect: \SIZE => 257
// windows: 7
// expect: \SEND(0x1234) => AE_AML_OPERAND_TYPE
// windows: 1
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Device (\_SB.I2C0) { Name (_ADR, 0) }

    OperationRegion (BUS0, GenericSerialBus, 0, 0x100)
    Field (BUS0, BufferAcc, NoLock, Preserve)
    {
        Connection (I2cSerialBusV2 (0x50, , 100000, , "\\_SB.I2C0")),
        AccessAs (BufferAcc, AttribBytes (5)),
        FIVE, 8,
    }

    Method (SIZE)
    {
        Local0 = FIVE
        Return (SizeOf (Local0))
    }

    Method (SEND, 1)
    {
        FIVE = Arg0
        Return (1)
    }
}

// A serial-bus field answers with a status byte, a length byte and room for the most data that its protocol allows.
// expect: \SIZE => Package {4, 257}
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    Device (\_SB.I2C0) { Name (_ADR, 0) }
    Name (CHIP, ResourceTemplate () { I2cSerialBusV2 (0x50, , 100000, , "\\_SB.I2C0") })

    OperationRegion (BUS0, GenericSerialBus, 0, 0x100)
    Field (BUS0, BufferAcc, NoLock, Preserve)
    {
        Connection (CHIP),
        AccessAs (BufferAcc, AttribWord),
        WORD, 8,
        Connection (I2cSerialBusV2 (0x51, , 100000, , "\\_SB.I2C0")),
        AccessAs (BufferAcc, AttribBytes (5)),
        FIVE, 8,
    }

    Method (SIZE)
    {
        Local0 = Package (2) {}
        Local1 = WORD
        Local0[0] = SizeOf (Local1)
        Local1 = FIVE
        Local0[1] = SizeOf (Local1)
        Return (Local0)
    }
}

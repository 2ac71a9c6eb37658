// Every resource descriptor up to ACPI 6.3, written as formatResources writes it.
// expect: \MAIN => 37

DefinitionBlock ("", "DSDT", 2, "ACPIAM", "RESOURCE", 1)
{
    Name (SMAL, ResourceTemplate () {
        StartDependentFn (0x00, 0x02) {
            IRQ (Level, ActiveLow, SharedAndWake) {3, 15}
            DMA (TypeF, BusMaster, Transfer8_16) {0, 7}
        }
        StartDependentFnNoPri () {
            IRQNoFlags () {}
        }
        EndDependentFn ()
        IO (Decode16, 0x03F8, 0x03F8, 0x01, 0x08)
        FixedIO (0x0060, 0x01)
        FixedDMA (0x0018, 0x0004, Width64bit)
        VendorShort () {0x01, 0x02}
    })
    Name (LARG, ResourceTemplate () {
        Memory24 (ReadOnly, 0x0C00, 0x0D00, 0x0100, 0x0040)
        Memory32 (ReadWrite, 0x80000000, 0x90000000, 0x00001000, 0x00002000)
        Memory32Fixed (ReadWrite, 0xFED00000, 0x00000400)
        Register (FFixedHW, 0x01, 0x02, 0x0000000000000020, 0x03)
        VendorLong () {0x01, 0x02, 0x03}
        Interrupt (ResourceConsumer, Edge, ActiveHigh, Exclusive) {0x00000020}
        Interrupt (ResourceProducer, Level, ActiveLow, SharedAndWake, 0x01, "\\GIC") {0x00000021, 0x00010000}
    })
    Name (ADDR, ResourceTemplate () {
        WordBusNumber (ResourceProducer, MinFixed, MaxFixed, PosDecode, 0x0000, 0x0000, 0x00FF, 0x0000, 0x0100)
        WordIO (ResourceProducer, MinFixed, MaxFixed, SubDecode, EntireRange, 0x0000, 0x0D00, 0xFFFF, 0x0000, 0xF300, , , , TypeStatic, DenseTranslation)
        WordSpace (0xC0, ResourceConsumer, PosDecode, MinNotFixed, MaxNotFixed, 0x5A, 0x000F, 0x0010, 0x00FF, 0x0000, 0x0020, 0x02, "PCI0")
        DWordIO (ResourceConsumer, MinFixed, MaxFixed, PosDecode, ISAOnlyRanges, 0x00000000, 0x00001000, 0x00001FFF, 0x3EFF0000, 0x00001000, , , , TypeTranslation, SparseTranslation)
        DWordMemory (ResourceProducer, PosDecode, MinFixed, MaxFixed, Cacheable, ReadWrite, 0x00000000, 0x000A0000, 0x000BFFFF, 0x00000000, 0x00020000, 0x03, "^PCI0", , AddressRangeNVS, TypeTranslation)
        DWordSpace (0xC1, ResourceConsumer, SubDecode, MinFixed, MaxNotFixed, 0x01, 0x00000000, 0x00000010, 0x000000FF, 0x00000000, 0x00000000)
        QWordIO (ResourceProducer, MinFixed, MaxFixed, PosDecode, NonISAOnlyRanges, 0x0000000000000000, 0x0000000000000000, 0x000000000000FFFF, 0x0000000000000000, 0x0000000000010000, , , , TypeStatic, DenseTranslation)
        QWordMemory (ResourceProducer, PosDecode, MinFixed, MaxFixed, Prefetchable, ReadWrite, 0x0000000000000000, 0xFFFFFF0000000000, 0xFFFFFFFFFFFFFFFF, 0x0000000000000000, 0x0000010000000000, , , , AddressRangeMemory, TypeStatic)
        QWordSpace (0xFF, ResourceConsumer, PosDecode, MinFixed, MaxFixed, 0x00, 0x0000000000000000, 0x0000000000000001, 0x0000000000000002, 0x0000000000000000, 0x0000000000000002)
        ExtendedIO (ResourceConsumer, MinFixed, MaxFixed, PosDecode, EntireRange, 0x0000000000000000, 0x0000000000000100, 0x00000000000001FF, 0x0000000000000000, 0x0000000000000100, 0x0000000000000000, , TypeStatic, DenseTranslation)
        ExtendedMemory (ResourceConsumer, PosDecode, MinFixed, MaxFixed, WriteCombining, ReadOnly, 0x0000000000000000, 0x0000000100000000, 0x00000001FFFFFFFF, 0x0000000000000000, 0x0000000100000000, 0x8000000000000008, , AddressRangeACPI, TypeStatic)
        ExtendedSpace (0xC2, ResourceConsumer, PosDecode, MinFixed, MaxFixed, 0xA5, 0x0000000000000000, 0x0000000000000004, 0x0000000000000007, 0x0000000000000000, 0x0000000000000004, 0x0000000000000001)
    })
    Name (CONN, ResourceTemplate () {
        GpioInt (Edge, ActiveBoth, ExclusiveAndWake, PullUp, 0x01F4, "\\GPI0", 0x00, ResourceConsumer) {0x0012}
        GpioIo (Shared, 0x80, 0x0001, 0x0002, IoRestrictionOutputOnly, "\\GPI0", 0x01, ResourceProducer, , RawDataBuffer (0x02) {0xAA, 0xBB}) {0x0001, 0x0102}
        I2cSerialBus (0x002C, ControllerInitiated, 0x00061A80, AddressingMode7Bit, "\\I2C0", 0x00, ResourceConsumer)
        I2cSerialBusV2 (0x0150, DeviceInitiated, 0x000186A0, AddressingMode10Bit, "\\I2C0", 0x01, ResourceProducer, , Shared, RawDataBuffer (0x01) {0x00})
        SpiSerialBus (0x0000, PolarityLow, FourWireMode, 0x08, ControllerInitiated, 0x007A1200, ClockPolarityLow, ClockPhaseSecond, "\\SPI0", 0x00, ResourceConsumer)
        SpiSerialBusV2 (0x0001, PolarityHigh, FourWireMode, 0x10, DeviceInitiated, 0x000F4240, ClockPolarityHigh, ClockPhaseFirst, "\\SPI0", 0x00, ResourceConsumer, , Exclusive)
        UartSerialBus (0x0001C200, DataBitsEight, StopBitsOne, 0xC0, LittleEndian, ParityTypeNone, FlowControlHardware, 0x0020, 0x0040, "\\URT0", 0x00, ResourceConsumer)
        UartSerialBusV2 (0x00002580, DataBitsSeven, StopBitsOnePlusHalf, 0x00, BigEndian, ParityTypeOdd, FlowControlXON, 0x0001, 0x0002, "\\URT0", 0x00, ResourceConsumer, , Shared, RawDataBuffer (0x01) {0x07})
        PinFunction (Shared, PullDown, 0x0005, "\\GPI0", 0x00, ResourceConsumer, , RawDataBuffer (0x01) {0x01}) {0x0002, 0x0003}
        PinConfig (Exclusive, 0x01, 0x00002710, "\\GPI0", 0x00, ResourceConsumer) {0x0004}
        PinGroup ("uart", ResourceProducer, , RawDataBuffer (0x01) {0x09}) {0x0005, 0x0006}
        PinGroupFunction (Exclusive, 0x0001, "\\GPI0", 0x00, "uart", ResourceConsumer)
        PinGroupConfig (Shared, 0x80, 0x00000002, "\\GPI0", 0x02, "uart", ResourceConsumer, , RawDataBuffer (0x01) {0x03})
    })
    Method (MAIN) { Return (SizeOf (SMAL)) }
}

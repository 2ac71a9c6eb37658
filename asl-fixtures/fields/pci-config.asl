// A PCI_Config region takes its address from the device's _ADR and the root bridge's _SEG and _BBN.
// expect: \_SB.PCI0.DEV0.REG0 => 0
// accesses: R32 PCI_Config 1.20.1F.3+0x44=0x0
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    Device (\_SB.PCI0)
    {
        Name (_HID, EisaId ("PNP0A03"))
        Name (_SEG, 1)
        Name (_BBN, 0x20)

        Device (DEV0)
        {
            Name (_ADR, 0x001F0003)
            OperationRegion (PCFG, PCI_Config, 0x40, 8)
            Field (PCFG, DWordAcc, NoLock, Preserve) { Offset (4), REG0, 32 }
        }
    }
}

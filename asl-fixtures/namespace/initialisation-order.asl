// Boot runs \_INI, \_SB._INI, _REG for PCI, each device's _STA and _INI, then _REG for the other spaces.
// expect: \SEEN => "root bus pci sta ini ec cmos "
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Name (SEEN, "")
    Method (MARK, 1) { Concatenate (SEEN, Concatenate (Arg0, " "), SEEN) }

    Device (\_SB.RTC)
    {
        Name (_HID, EisaId ("PNP0B00"))
        OperationRegion (CMOS, SystemCMOS, 0, 1)
        Method (_REG, 2) { MARK ("cmos") }
    }

    Device (\_SB.EC0)
    {
        Name (_HID, EisaId ("PNP0C09"))
        OperationRegion (ERAM, EmbeddedControl, 0, 1)
        Method (_REG, 2) { MARK ("ec") }
        Method (_INI) { MARK ("ini") }
        Method (_STA)
        {
            MARK ("sta")
            Return (0x0F)
        }
    }

    Device (\_SB.PCI0)
    {
        Name (_HID, EisaId ("PNP0A03"))
        OperationRegion (PCFG, PCI_Config, 0, 1)
        Method (_REG, 2) { MARK ("pci") }
    }

    Method (\_SB._INI) { MARK ("bus") }
    Method (\_INI) { MARK ("root") }
}

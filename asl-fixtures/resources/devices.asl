// Devices with sound and faulty identification, a _DSM and a _PRT.
// expect: \_SB.PCI0._UID => 1

DefinitionBlock ("", "DSDT", 2, "ACPIAM", "DEVICES", 1)
{
    Device (\_SB.PCI0)
    {
        Name (_HID, EisaId ("PNP0A08"))
        Name (_CID, EisaId ("PNP0A03"))
        Name (_UID, 1)
        Name (_PRT, Package () {
            Package () { 0x001FFFFF, 1, LNKA, 0 },
            Package () { 0x0002FFFF, 3, 0, 19 },
        })
        Device (LNKA) { Name (_HID, EisaId ("PNP0C0F")) }
        Device (GFX0) { Name (_ADR, 0x00020000) }
    }
    Device (\_SB.TPAD)
    {
        Name (_HID, "ABCD0001")
        Name (_CID, Package () { "ABCD0000", EisaId ("PNP0C50") })
        Name (_UID, "left")
        Method (_STA) { Return (0x0D) }
        Method (_DSM, 4)
        {
            If (Arg0 != ToUUID ("3cdff6f7-4267-4555-ad05-b30a3d8938de")) { Return (Buffer () { 0 }) }
            If (Arg2) { Return (Arg1 + Arg2 + SizeOf (Arg3)) }
            If (Arg1 == 1) { Return (Buffer () { 0x03, 0x81 }) }
            If (Arg1 == 2) { Return (5) }
            If (Arg1 == 3) { Return (Buffer () { 0x06 }) }
            Return ("none")
        }
    }
    Device (\_SB.BAD0)
    {
        Name (NONE, 0)
        Name (DATA, Buffer () { 1 })
        Method (_HID) { Return (DATA) }
        Name (_CID, "PNP0C0A")
        Method (_UID) { Return (1 / NONE) }
    }
    ThermalZone (\_TZ.TZ0) {}
}

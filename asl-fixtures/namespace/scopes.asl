// Devices, processors, power resources and thermal zones hold names, and Scope reopens them.
// expect: \MAIN => 0x1F
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Device (\_SB.DEV0) { Name (_ADR, 1) }
    Processor (\_PR.CPU0, 0, 0x410, 6) { Name (NUM, 2) }
    PowerResource (\_SB.PWR0, 0, 0) { Name (NUM, 4) }
    ThermalZone (\_TZ.TZ0) { Name (NUM, 8) }
    Scope (\_SB.DEV0) { Name (NUM, 0x10) }

    Method (MAIN)
    {
        Return (\_SB.DEV0._ADR | \_PR.CPU0.NUM | \_SB.PWR0.NUM | \_TZ.TZ0.NUM | \_SB.DEV0.NUM)
    }
}

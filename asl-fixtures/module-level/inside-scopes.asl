// Statements in the body of a Scope, Device, Processor, PowerResource or ThermalZone run in that scope.
// expect: \SEEN => 0x12345
DefinitionBlock ("", "DSDT", 2, "TEST", "MODULELE", 1)
{
    Name (SEEN, 0)
    Method (MARK, 1) { SEEN = SEEN << 4 | Arg0 }

    Scope (\_SB)
    {
        Name (NUM, 1)
        MARK (NUM)
        Device (DEV0)
        {
            Name (_ADR, 2)
            MARK (_ADR)
        }
    }
    Processor (\_PR.CPU0, 0, 0, 0) { MARK (3) }
    PowerResource (PWR0, 0, 0) { MARK (4) }
    ThermalZone (\_TZ.TZ0) { MARK (5) }
}

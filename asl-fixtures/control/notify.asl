// Notifications reach the host in order.
// options: {"strict": true}
// expect: \MAIN(0x81) => nothing
// notifications: \_SB.DEV0=0x81, \_TZ.TZ0=0x80, \_SB.DEV0=0x2
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Device (\_SB.DEV0) { Name (_ADR, 0) }
    ThermalZone (\_TZ.TZ0) {}

    Method (MAIN, 1)
    {
        Notify (\_SB.DEV0, Arg0)
        Notify (\_TZ.TZ0, 0x80)
        Notify (\_SB.DEV0, 2)
    }
}

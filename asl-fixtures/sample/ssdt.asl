// The laptop's thermal zone and its fan. ACPI counts temperatures in tenths of a kelvin.
DefinitionBlock ("", "SSDT", 2, "SAMPLE", "THERMAL", 1)
{
    External (\PSVT, FieldUnitObj)
    External (\_SB.EC0, DeviceObj)
    External (\_SB.EC0.ECOK, IntObj)
    External (\_SB.EC0.FANE, FieldUnitObj)
    External (\_SB.EC0.TEMP, FieldUnitObj)

    Scope (\_TZ)
    {
        // From degrees Celsius to tenths of a kelvin.
        Method (C2DK, 1)
        {
            Return (Arg0 * 10 + 2732)
        }

        PowerResource (PFAN, 0, 0)
        {
            Method (_STA)
            {
                If (\_SB.EC0.ECOK) { Return (\_SB.EC0.FANE) }
                Return (0)
            }

            Method (_ON)
            {
                If (\_SB.EC0.ECOK) { \_SB.EC0.FANE = 1 }
            }

            Method (_OFF)
            {
                If (\_SB.EC0.ECOK) { \_SB.EC0.FANE = 0 }
            }
        }

        Device (FAN0)
        {
            Name (_HID, EisaId ("PNP0C0B"))
            Name (_PR0, Package () { PFAN })
        }

        ThermalZone (TZ0)
        {
            // Room temperature stands in until the sensor reports.
            Method (_TMP)
            {
                If (\_SB.EC0.ECOK)
                {
                    Local0 = \_SB.EC0.TEMP
                    If (Local0) { Return (Local0 * 10) }
                }
                Return (C2DK (25))
            }

            // Above this, the OS runs the fan.
            Method (_AC0) { Return (C2DK (60)) }
            Name (_AL0, Package () { FAN0 })

            // Above this, the OS throttles. A setting that is not below the critical point is ignored.
            Method (_PSV)
            {
                Local0 = \PSVT
                If (Local0 == 0 || Local0 >= 100) { Local0 = 85 }
                Return (C2DK (Local0))
            }
            Name (_TC1, 2)      // Weight of the temperature's change
            Name (_TC2, 5)      // Weight of its distance from _PSV
            Name (_TSP, 20)     // Sampling period, in tenths of a second

            // Above this, the OS shuts down.
            Method (_CRT) { Return (C2DK (100)) }
        }
    }

    Scope (\_SB.EC0)
    {
        // The temperature crossed a trip point.
        Method (_Q20)
        {
            Notify (\_TZ.TZ0, 0x80)
        }
    }
}

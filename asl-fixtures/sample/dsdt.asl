// A small laptop: a PCI root bridge, an embedded controller, a battery, an AC adapter and a lid.
//
// Registers are laid out so that zero is the ordinary state. On hardware that reads as zero the
// battery is in, the adapter is plugged in, the lid is open, and no sensor has reported yet.
DefinitionBlock ("", "DSDT", 2, "SAMPLE", "LAPTOP", 1)
{
    // Soft off: the sleep types to write to the PM1a and PM1b control registers.
    Name (_S5, Package () { 7, 7, 0, 0 })

    // Memory that the boot firmware shares with this code.
    OperationRegion (GNVS, SystemMemory, 0x7FFF0000, 0x10)
    Field (GNVS, AnyAcc, NoLock, Preserve)
    {
        OSYS, 16,   // Year of the newest Windows release that the OS answers to; set by \_SB._INI
        PICM, 8,    // Interrupt model: 0 for the PIC, 1 for the APIC; set by \_PIC
        PSVT, 8,    // Passive cooling trip point from the setup menu, in degrees Celsius; 0 for the default
        TOLM, 32,   // Address of the first byte above low RAM; 0 for the default of 2 GiB
    }

    Method (_PIC, 1)
    {
        PICM = Arg0
    }

    Scope (\_SB)
    {
        Method (_INI)
        {
            Local0 = 2000
            If (_OSI ("Windows 2009")) { Local0 = 2009 }
            If (_OSI ("Windows 2015")) { Local0 = 2015 }
            OSYS = Local0
        }

        Device (PCI0)
        {
            Name (_HID, EisaId ("PNP0A08"))     // PCI Express root bridge
            Name (_CID, EisaId ("PNP0A03"))     // PCI root bridge
            Name (_UID, 0)
            Name (_SEG, 0)
            Name (_BBN, 0)

            // The bridge's memory window starts where RAM ends.
            Method (_CRS, 0, Serialized)
            {
                Name (RBUF, ResourceTemplate ()
                {
                    WordBusNumber (ResourceProducer, MinFixed, MaxFixed, PosDecode, 0, 0x00, 0xFF, 0, 0x100)
                    IO (Decode16, 0x0CF8, 0x0CF8, 1, 8)
                    WordIO (ResourceProducer, MinFixed, MaxFixed, PosDecode, EntireRange,
                        0, 0x0D00, 0xFFFF, 0, 0xF300)
                    DWordMemory (ResourceProducer, PosDecode, MinFixed, MaxFixed, NonCacheable, ReadWrite,
                        0, 0x80000000, 0xDFFFFFFF, 0, 0x60000000, , , MEM0)
                })
                CreateDWordField (RBUF, MEM0._MIN, MMIN)
                CreateDWordField (RBUF, MEM0._MAX, MMAX)
                CreateDWordField (RBUF, MEM0._LEN, MLEN)

                Local0 = TOLM
                If (Local0)
                {
                    MMIN = Local0
                    MLEN = MMAX - MMIN + 1
                }
                Return (RBUF)
            }

            // Each route: device address, pin (0 is INTA), no link device, global interrupt number.
            Name (PICR, Package ()
            {
                Package () { 0x0002FFFF, 0, 0, 11 },
                Package () { 0x001FFFFF, 1, 0, 10 },
            })
            Name (APCR, Package ()
            {
                Package () { 0x0002FFFF, 0, 0, 16 },
                Package () { 0x001FFFFF, 1, 0, 17 },
            })

            Method (_PRT)
            {
                If (PICM) { Return (APCR) }
                Return (PICR)
            }

            // Grants the OS native hot plug, PME, AER and the PCI Express capability, and nothing else.
            Method (_OSC, 4, Serialized)
            {
                CreateDWordField (Arg3, 0, STAT)    // Bit 2: unknown UUID; 3: unknown revision; 4: request cut
                If (Arg0 != ToUUID ("33DB4D5B-1FF7-401C-9657-7441C03DD766"))
                {
                    STAT |= 0x04
                    Return (Arg3)
                }
                If (Arg1 != 1) { STAT |= 0x08 }
                If (Arg2 < 3)
                {
                    STAT |= 0x02                    // Failure: there is no control word
                    Return (Arg3)
                }

                CreateDWordField (Arg3, 8, CTRL)    // The controls that the OS asks for
                If (CTRL & ~0x1D)
                {
                    CTRL &= 0x1D
                    STAT |= 0x10
                }
                Return (Arg3)
            }

            // Integrated graphics, at 00:02.0.
            Device (GFX0)
            {
                Name (_ADR, 0x00020000)

                OperationRegion (PCFG, PCI_Config, 0, 0x100)
                Field (PCFG, AnyAcc, NoLock, Preserve)
                {
                    VNID, 16,   // Vendor ID; 0xFFFF when the function is switched off
                    Offset (0xF4),
                    BKLT, 8,    // Backlight level, in percent
                }

                Method (_STA)
                {
                    If (VNID == 0xFFFF) { Return (0) }
                    Return (0x0F)
                }

                // Function 1 reads the backlight level. Function 2 sets it, and returns the level set.
                Method (_DSM, 4, Serialized)
                {
                    If (Arg0 == ToUUID ("6F1C2A84-93D7-4B5E-A0C8-1E7D35B9F642"))
                    {
                        Switch (ToInteger (Arg2))
                        {
                            Case (0) { Return (Buffer () { 0x07 }) }
                            Case (1) { Return (BKLT) }
                            Case (2)
                            {
                                Local0 = DerefOf (Arg3[0])
                                If (Local0 > 100) { Local0 = 100 }
                                BKLT = Local0
                                Return (Local0)
                            }
                        }
                    }
                    Return (Buffer () { 0 })
                }
            }
        }

        Device (EC0)
        {
            Name (_HID, EisaId ("PNP0C09"))
            Name (_GPE, 0x16)
            Name (_CRS, ResourceTemplate ()
            {
                IO (Decode16, 0x62, 0x62, 1, 1)     // Data
                IO (Decode16, 0x66, 0x66, 1, 1)     // Command and status
            })

            Name (ECOK, 0)      // 1 while the OS's handler for the region is connected
            Mutex (ECMX, 0)     // Held across accesses that belong together

            OperationRegion (ERAM, EmbeddedControl, 0, 0x100)
            Field (ERAM, ByteAcc, NoLock, Preserve)
            {
                BUSY, 1,    // 1 while the controller updates the battery registers
                ACOF, 1,    // 1 when the AC adapter is unplugged
                LIDC, 1,    // 1 when the lid is closed
                Offset (0x01),
                FANE, 1,    // 1 runs the fan
                Offset (0x02),
                TEMP, 16,   // Processor temperature, in kelvins; 0 before the first reading
                Offset (0x10),
                BOUT, 1,    // 1 when the battery is removed
                BCHG, 1,    // 1 while the battery charges
                Offset (0x12),
                BRAT, 16,   // Rate of charge or discharge, in mW
                BREM, 16,   // Remaining capacity, in mWh
                BVOL, 16,   // Voltage, in mV; 0 before the first reading
                BFUL, 16,   // Capacity at the last full charge, in mWh; 0 until calibrated
            }

            Method (_REG, 2)
            {
                If (Arg0 == 3) { ECOK = Arg1 }
            }

            // Polls BUSY up to ten times, 5 ms apart. True when the controller is ready.
            Method (WRDY)
            {
                For (Local0 = 0, Local0 < 10, Local0++)
                {
                    If (!BUSY) { Return (1) }
                    Sleep (5)
                }
                Return (0)
            }

            // The adapter was plugged in or unplugged.
            Method (_Q10)
            {
                Notify (\_SB.AC, 0x80)
                Notify (\_SB.BAT0, 0x80)
            }

            // The battery was inserted or removed.
            Method (_Q11)
            {
                Notify (\_SB.BAT0, 0x81)
            }

            // The lid moved.
            Method (_Q12)
            {
                Notify (\_SB.LID0, 0x80)
            }
        }

        Device (BAT0)
        {
            Name (_HID, EisaId ("PNP0C0A"))
            Name (_UID, 0)
            Name (_PCL, Package () { \_SB })

            Name (DCAP, 50000)  // Design capacity, in mWh
            Name (LCAP, 2500)   // Critical at or below this capacity, in mWh

            Method (_STA)
            {
                // AML's && evaluates both sides, and the region may not be touched before _REG.
                If (\_SB.EC0.ECOK)
                {
                    If (!\_SB.EC0.BOUT) { Return (0x1F) }
                }
                Return (0x0F)
            }

            Method (_BIF)
            {
                Local0 = Package ()
                {
                    0,          // Units: mW and mWh
                    0,          // Design capacity
                    0,          // Last full capacity
                    1,          // Rechargeable
                    11400,      // Design voltage, in mV
                    5000,       // Warning level
                    0,          // Low level
                    10,         // Granularity between low and warning
                    10,         // Granularity between warning and full
                    "SB-50",    // Model
                    "0001",     // Serial number
                    "LION",     // Chemistry
                    "Sample",   // Maker
                }
                Local1 = 0
                If (\_SB.EC0.ECOK) { Local1 = \_SB.EC0.BFUL }
                If (!Local1) { Local1 = DCAP }

                Local0[1] = DCAP
                Local0[2] = Local1
                Local0[6] = LCAP
                Return (Local0)
            }

            // State (1 discharging, 2 charging, 4 critical), rate, remaining capacity and voltage.
            // 0xFFFFFFFF means unknown.
            Method (_BST)
            {
                Local0 = Package () { 0, 0xFFFFFFFF, 0xFFFFFFFF, 0xFFFFFFFF }
                If (!\_SB.EC0.ECOK) { Return (Local0) }
                If (Acquire (\_SB.EC0.ECMX, 100)) { Return (Local0) }

                If (\_SB.EC0.WRDY ())
                {
                    Local1 = \_SB.EC0.BVOL
                    If (Local1)
                    {
                        Local2 = \_SB.EC0.BREM
                        Local0[0] = STAT (Local2)
                        Local0[1] = \_SB.EC0.BRAT
                        Local0[2] = Local2
                        Local0[3] = Local1
                    }
                }
                Release (\_SB.EC0.ECMX)
                Return (Local0)
            }

            // The state bits of _BST, given the remaining capacity.
            Method (STAT, 1)
            {
                If (\_SB.EC0.BCHG) { Return (2) }
                If (!\_SB.EC0.ACOF) { Return (0) }
                If (Arg0 <= LCAP) { Return (5) }
                Return (1)
            }
        }

        Device (AC)
        {
            Name (_HID, "ACPI0003")
            Name (_PCL, Package () { \_SB })

            Method (_PSR)
            {
                If (\_SB.EC0.ECOK)
                {
                    If (\_SB.EC0.ACOF) { Return (0) }
                }
                Return (1)
            }
        }

        Device (LID0)
        {
            Name (_HID, EisaId ("PNP0C0D"))

            Method (_LID)
            {
                If (\_SB.EC0.ECOK)
                {
                    If (\_SB.EC0.LIDC) { Return (0) }
                }
                Return (1)
            }
        }
    }

    Scope (\_GPE)
    {
        // The battery gauge's alert line.
        Method (_L17)
        {
            Notify (\_SB.BAT0, 0x80)
        }
    }
}

// Each device has one fault, in code that Linux runs while it boots. sound.asl has a look-alike for each.
// SAME hides a value from the compiler.
DefinitionBlock ("", "SSDT", 2, "TEST", "FAULTS", 1)
{
    External (\_SB.GONE, MethodObj)
    External (\_SB.LOST, DeviceObj)
    External (\_SB.PCI0, DeviceObj)

    // The load meets a scope that is missing, and a name that QEMU's DSDT has.
    Scope (\_SB.LOST) { Name (DATA, 1) }
    Scope (\_SB.PCI0) { Name (_UID, 1) }

    Scope (\_SB)
    {
        Name (IDX9, 9)
        Name (NULL, 0)
        Method (SAME, 1) { Return (Arg0) }

        Device (BUFL) // A field beyond the end of its buffer.
        {
            Name (_HID, "TEST0001")
            Method (_INI, 0, Serialized)
            {
                Local0 = Buffer (4) {}
                CreateDWordField (Local0, IDX9, DWRD)
                DWRD = 1
            }
        }
        Device (BUFI) // An index beyond the end of a buffer.
        {
            Name (_HID, "TEST0002")
            Name (DATA, Buffer (4) {})
            Method (_INI) { DATA [IDX9] = 1 }
        }
        Device (PKGL) // An index beyond the end of a package.
        {
            Name (_HID, "TEST0003")
            Name (DATA, Package () { 1, 2 })
            Method (_STA) { Return (DerefOf (DATA [IDX9])) }
        }
        Device (UNIN) // An element that has no value.
        {
            Name (_HID, "TEST0004")
            Name (DATA, Package (2) {})
            Method (_INI) { Debug = DerefOf (DATA [1]) + 1 }
        }
        Device (TYPE) // An operand of the wrong type.
        {
            Name (_HID, "TEST0005")
            Method (_INI)
            {
                Local0 = SAME (Package () { 1 })
                Debug = Local0 + 1
            }
        }
        Device (NOEC) // A region of an embedded controller, on a machine that has none.
        {
            Name (_HID, "TEST0006")
            OperationRegion (ERAM, EmbeddedControl, 0, 0x10)
            Field (ERAM, ByteAcc, NoLock, Preserve) { FLAG, 8 }
            Method (_STA)
            {
                If (FLAG) { Return (0x0F) }
                Return (0)
            }
        }
        Device (NOEM) // A region in a vendor's space, before any driver can serve it.
        {
            Name (_HID, "TEST0007")
            OperationRegion (VEND, 0x8C, 0, 0x10)
            Field (VEND, ByteAcc, NoLock, Preserve) { FLAG, 8 }
            Method (_INI) { FLAG = 1 }
        }
        Device (NORT) // The clock's memory, whose handler comes after every _INI.
        {
            Name (_HID, "PNP0B00")
            OperationRegion (CMOS, SystemCMOS, 0, 0x40)
            Field (CMOS, ByteAcc, NoLock, Preserve) { SECS, 8 }
            Method (_INI) { Debug = SECS + 1 }
        }
        Device (DIVZ) // A division by zero.
        {
            Name (_HID, "TEST0008")
            Method (_INI) { Debug = IDX9 / NULL }
        }
        Device (ORDR) // Mutexes that are acquired against the order of their levels.
        {
            Name (_HID, "TEST0009")
            Mutex (HIGH, 5)
            Mutex (LOW, 1)
            Method (_INI)
            {
                Acquire (HIGH, 0xFFFF)
                Acquire (LOW, 0xFFFF)
                Release (LOW)
                Release (HIGH)
            }
        }
        Device (RELS) // The release of a mutex that is not held.
        {
            Name (_HID, "TEST000A")
            Mutex (FREE, 0)
            Method (_INI) { Release (FREE) }
        }
        Device (RETY) // A result of the wrong type.
        {
            Name (_HID, "TEST000B")
            Method (_STA) { Return (SAME (Package () { 1, 2 })) }
        }
        Device (STAL) // A Stall that is longer than the specification allows.
        {
            Name (_HID, "TEST000C")
            Method (_INI) { Stall (SAME (200)) }
        }
        Device (STAX) // A Stall that is longer than Linux allows.
        {
            Name (_HID, "TEST0014")
            Method (_INI) { Stall (SAME (300)) }
        }
        Device (REGL) // A field beyond the end of its region.
        {
            Name (_HID, "TEST000D")
            OperationRegion (PORT, SystemIO, 0x80, 1)
            Field (PORT, ByteAcc, NoLock, Preserve) { Offset (3), LAST, 8 }
            Method (_INI) { Debug = LAST + 1 }
        }
        Device (BADR) // A resource template that is cut short.
        {
            Name (_HID, "PNP0C02")
            Name (_UID, 0x77)
            Method (_CRS) { Return (SAME (Buffer () { 0x47, 1, 0, 0 })) }
        }
        Device (MISS) // A call of a method that no table declares.
        {
            Name (_HID, "TEST000E")
            Method (_INI) { \_SB.GONE () }
        }
        Device (EXPR) // An expression as an element of a package.
        {
            Name (_HID, "TEST000F")
            Method (_INI) { Debug = Package () { 1, IDX9 * 2 } }
        }
        Device (NTFY) // A Notify of something that is no device.
        {
            Name (_HID, "TEST0010")
            Method (_INI) { Notify (SAME (1), 0x80) }
        }
        Device (ARGS) // A predefined method with an argument too many.
        {
            Name (_HID, "TEST0011")
            Method (_STA, 1) { Return (Arg0) }
        }
        Device (BADW) // A package with too few elements.
        {
            Name (_HID, "TEST0012")
            Method (_PRW) { Return (SAME (Package () { 1 })) }
        }
    }

    ThermalZone (\_TZ.COLD) // A critical temperature of absolute zero.
    {
        Method (_TMP) { Return (3000) }
        Method (_CRT) { Return (0) }
    }
}

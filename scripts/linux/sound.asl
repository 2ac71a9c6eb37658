// Each device looks like the one of its name in faults.asl, and has no fault.
DefinitionBlock ("", "SSDT", 2, "TEST", "SOUND", 1)
{
    External (\_SB.GONE, MethodObj)
    External (\_SB.LOST, DeviceObj)
    External (\_SB.PCI0, DeviceObj)
    External (\_SB.PCI0._UID, IntObj)

    If (CondRefOf (\_SB.LOST)) { Scope (\_SB.LOST) { Name (DATA, 1) } }
    If (!CondRefOf (\_SB.PCI0._UID)) { Scope (\_SB.PCI0) { Name (_UID, 1) } }

    Scope (\_SB)
    {
        Name (IDX9, 9)
        Name (NULL, 0)
        Method (SAME, 1) { Return (Arg0) }

        Device (BUFL) // The field ends with its buffer.
        {
            Name (_HID, "TEST0001")
            Method (_INI, 0, Serialized)
            {
                Local0 = Buffer (13) {}
                CreateDWordField (Local0, IDX9, DWRD)
                DWRD = 1
            }
        }
        Device (BUFI) // A constant rules out the branch.
        {
            Name (_HID, "TEST0002")
            Name (DATA, Buffer (4) {})
            Method (_INI) { If (NULL) { DATA [IDX9] = 1 } }
        }
        Device (PKGL) // The index is tested first.
        {
            Name (_HID, "TEST0003")
            Name (DATA, Package () { 1, 2 })
            Method (_STA)
            {
                If (IDX9 < SizeOf (DATA)) { Return (DerefOf (DATA [IDX9])) }
                Return (0x0F)
            }
        }
        Device (UNIN) // The element gets its value in time.
        {
            Name (_HID, "TEST0004")
            Name (DATA, Package (2) {})
            Method (_INI)
            {
                DATA [1] = 1
                Debug = DerefOf (DATA [1]) + 1
            }
        }
        Device (TYPE) // A Buffer converts to an Integer.
        {
            Name (_HID, "TEST0005")
            Method (_INI)
            {
                Local0 = SAME (Buffer () { 1 })
                Debug = Local0 + 1
            }
        }
        Device (NOEC) // The region is used only once _REG has told of a handler.
        {
            Name (_HID, "TEST0006")
            Name (OKAY, 0)
            OperationRegion (ERAM, EmbeddedControl, 0, 0x10)
            Field (ERAM, ByteAcc, NoLock, Preserve) { FLAG, 8 }
            Method (_REG, 2) { If (Arg0 == 3) { OKAY = Arg1 } }
            Method (_STA)
            {
                If (OKAY) { If (FLAG) { Return (0x0F) } }
                Return (0)
            }
        }
        Device (NOEM) // The same holds in a vendor's space.
        {
            Name (_HID, "TEST0007")
            Name (OKAY, 0)
            OperationRegion (VEND, 0x8C, 0, 0x10)
            Field (VEND, ByteAcc, NoLock, Preserve) { FLAG, 8 }
            Method (_REG, 2) { If (Arg0 == 0x8C) { OKAY = Arg1 } }
            Method (_INI) { If (OKAY) { FLAG = 1 } }
        }
        Device (NORT) // The clock's memory is read as its handler comes.
        {
            Name (_HID, "PNP0B00")
            OperationRegion (CMOS, SystemCMOS, 0, 0x40)
            Field (CMOS, ByteAcc, NoLock, Preserve) { SECS, 8 }
            Method (_REG, 2) { If (Arg1) { Debug = SECS + 1 } }
        }
        Device (DIVZ) // The divisor is tested first.
        {
            Name (_HID, "TEST0008")
            Method (_INI) { If (NULL != 0) { Debug = IDX9 / NULL } }
        }
        Device (ORDR) // The lower level comes first.
        {
            Name (_HID, "TEST0009")
            Mutex (HIGH, 5)
            Mutex (LOW, 1)
            Method (_INI)
            {
                Acquire (LOW, 0xFFFF)
                Acquire (HIGH, 0xFFFF)
                Release (HIGH)
                Release (LOW)
            }
        }
        Device (RELS) // Another method has acquired the mutex.
        {
            Name (_HID, "TEST000A")
            Mutex (FREE, 0)
            Method (TAKE) { Acquire (FREE, 0xFFFF) }
            Method (_INI)
            {
                TAKE ()
                Release (FREE)
            }
        }
        Device (RETY) // The result is taken out of the package.
        {
            Name (_HID, "TEST000B")
            Method (_STA) { Return (DerefOf (Index (SAME (Package () { 0x0F, 0 }), 0))) }
        }
        Device (STAL) // This is the longest Stall that the specification allows.
        {
            Name (_HID, "TEST000C")
            Method (_INI) { Stall (SAME (100)) }
        }
        Device (REGL) // The field ends with its region.
        {
            Name (_HID, "TEST000D")
            OperationRegion (PORT, SystemIO, 0x80, 4)
            Field (PORT, ByteAcc, NoLock, Preserve) { Offset (3), LAST, 8 }
            Method (_INI) { Debug = LAST + 1 }
        }
        Device (BADR) // The template is whole.
        {
            Name (_HID, "PNP0C02")
            Name (_UID, 0x77)
            Method (_CRS) { Return (SAME (Buffer () { 0x47, 1, 0, 9, 0, 9, 1, 1, 0x79, 0 })) }
        }
        Device (MISS) // The method is called only if it exists.
        {
            Name (_HID, "TEST000E")
            Method (_INI) { If (CondRefOf (\_SB.GONE)) { \_SB.GONE () } }
        }
        Device (EXPR) // The expression is stored into the package.
        {
            Name (_HID, "TEST000F")
            Method (_INI)
            {
                Local0 = Package () { 1, 0 }
                Local0 [1] = IDX9 * 2
            }
        }
        Device (NTFY) // The Notify is of a device.
        {
            Name (_HID, "TEST0010")
            Method (_INI) { Notify (NTFY, 0x80) }
        }
        Device (ARGS) // A helper takes the argument.
        {
            Name (_HID, "TEST0011")
            Method (_STA) { Return (SAME (0x0F)) }
        }
        Device (BADW) // The package has both its elements.
        {
            Name (_HID, "TEST0012")
            Method (_PRW) { Return (SAME (Package () { 5, 3 })) }
        }
    }

    ThermalZone (\_TZ.COLD) // The critical temperature is 100 degrees Celsius.
    {
        Method (_TMP) { Return (3000) }
        Method (_CRT) { Return (3732) }
    }
}

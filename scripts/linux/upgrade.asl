// The upgrade scenario patches this table. Linux shows the _UID of each device in sysfs.
DefinitionBlock ("", "SSDT", 2, "TEST", "TWIN", 1)
{
    Device (\_SB.METH)
    {
        Name (_HID, "TEST0001")
        Method (_UID) { Return (1) }
    }

    Device (\_SB.NAME)
    {
        Name (_HID, "TEST0002")
        Name (_UID, 2)
    }

    Device (\_SB.GONE)
    {
        Name (_HID, "TEST0003")
        Name (_UID, 3)
    }
}

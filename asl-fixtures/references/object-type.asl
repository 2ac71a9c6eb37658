// ObjectType gives each kind of object its number, and looks through references.
// expect: \MAIN => Buffer {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16}
// expect: \REFS => Buffer {2, 1, 14}
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Name (NUM, 0)
    Name (TEXT, "")
    Name (DATA, Buffer (1) {})
    Name (LIST, Package () { 1 })
    OperationRegion (RAM, SystemMemory, 0x1000, 1)
    Field (RAM, ByteAcc, NoLock, Preserve) { UNIT, 8 }
    Device (DEV0) { Name (_ADR, 0) }
    Event (EVT0)
    Mutex (MTX0, 0)
    PowerResource (PWR0, 0, 0) {}
    Processor (CPU0, 0, 0x410, 6) {}
    ThermalZone (TZ0) {}
    CreateBitField (DATA, 0, BIT0)

    Method (MAIN)
    {
        Local0 = Buffer (16) {}
        Local0[0] = ObjectType (Local7)
        Local0[1] = ObjectType (NUM)
        Local0[2] = ObjectType (TEXT)
        Local0[3] = ObjectType (DATA)
        Local0[4] = ObjectType (LIST)
        Local0[5] = ObjectType (UNIT)
        Local0[6] = ObjectType (DEV0)
        Local0[7] = ObjectType (EVT0)
        Local0[8] = ObjectType (REFS)
        Local0[9] = ObjectType (MTX0)
        Local0[10] = ObjectType (RAM)
        Local0[11] = ObjectType (PWR0)
        Local0[12] = ObjectType (CPU0)
        Local0[13] = ObjectType (TZ0)
        Local0[14] = ObjectType (BIT0)
        Local0[15] = ObjectType (Debug)
        Return (Local0)
    }

    Method (REFS)
    {
        Local0 = Buffer (3) {}
        Local1 = RefOf (TEXT)
        Local0[0] = ObjectType (Local1)
        Local0[1] = ObjectType (LIST[0])
        Local0[2] = ObjectType (DATA[0])
        Return (Local0)
    }
}

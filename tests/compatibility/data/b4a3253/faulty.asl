// One of each thing that check, wmi and guess report. faulty.aml is this, compiled with "iasl -oa".
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (GONE, IntObj)
    Name (_S3, Package () { 5, 5 })
    OperationRegion (NVS, SystemMemory, 0x1000, 2)
    Field (NVS, ByteAcc, NoLock, Preserve) { KIND, 8, BUSY, 8 }
    If (KIND == 3) { Device (PORT) { Name (_ADR, 0) } }
    Scope (PORT) { Name (SIZE, 7) }
    Method (POLL) { BUSY = 1  While (BUSY) { Sleep (10) }  Return (2) }
    Method (\_GPE._L01) { Debug = GONE }
    Device (\_SB.WMI)
    {
        Name (_HID, "PNP0C14")
        Name (_UID, 1)
        Name (_WDG, Buffer () { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 0x41, 0x41, 1, 2 })
        Method (WMAA, 3) { Return (Arg1) }
    }
}

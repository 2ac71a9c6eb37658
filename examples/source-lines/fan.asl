Device (FAN0)
{
    Name (_HID, EisaId ("PNP0C0B"))
    OperationRegion (REGS, SystemIO, 0x300, 1)
    Field (REGS, ByteAcc, NoLock, Preserve) { LEVL, 2, STAL, 1 }
    Mutex (FLCK, 0)

    // The speed of each level, in revolutions per minute. Level 3 was forgotten.
    Name (RPMS, Package () { 0, 1800, 3200 })

    Method (_FST, 0, Serialized)
    {
        Local0 = Package () { 0, 0, 0 }
        Acquire (FLCK, 0xFFFF)
        Local0 [1] = LEVL
        If (STAL)
        {
            Return (Local0) // A fan that has stalled has no speed.
        }
        Local0 [2] = DerefOf (RPMS [LEVL])
        Release (FLCK)
        Return (Local0)
    }
}

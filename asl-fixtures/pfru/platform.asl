// The simulated PFRU platform: two devices that reach Management Mode through a mailbox and an SMI.
//
// src/drivers/pfru/platform/mailbox.ts is the other side. Every number is 32 bits wide, so that the table also
// works beside a DSDT of revision 1.
DefinitionBlock ("", "SSDT", 2, "ACPAML", "PFRUSIM", 1)
{
    Device (\_SB.PFRU)
    {
        Name (_HID, "INTC1080")
        Name (_UID, "simulated")

        OperationRegion (SMIR, SystemIO, 0xB2, 1)
        Field (SMIR, ByteAcc, NoLock, Preserve) { SMIC, 8 }

        OperationRegion (MBOX, SystemMemory, 0xFE7F0000, 0x100)
        Field (MBOX, DWordAcc, NoLock, Preserve)
        {
            FUNC, 32,
            PARM, 32,
            STAT, 32,
            Offset (0x10),
            WRDS, 320,  // The integers that follow the status
            Offset (0x40),
            CTYP, 128,
            DTYP, 128,
            PLAT, 128,
            OEMI, 128,
            OEML, 32,
            OEMD, 512
        }

        // Both devices share the mailbox.
        Mutex (MLCK, 0)

        // Raises SMI Arg0 for function Arg1 with parameter Arg2. Gives the status and Arg3 more integers.
        Method (CALL, 4)
        {
            Acquire (MLCK, 0xFFFF)
            FUNC = Arg1
            PARM = Arg2
            STAT = 3    // A hardware error, unless Management Mode answers
            WRDS = 0
            SMIC = Arg0
            Local0 = Package (Arg3 + 1) {}
            Local0 [0] = STAT
            Local1 = WRDS
            For (Local2 = 0, Local2 < Arg3, Local2++)
            {
                Local0 [Local2 + 1] = ToInteger (Mid (Local1, Local2 * 4, 4))
            }
            Release (MLCK)
            Return (Local0)
        }

        // The one integer in a _DSM's package, or else a value that no function takes.
        Method (ONLY, 1)
        {
            If (ObjectType (Arg0) != 4) { Return (0xFFFFFFFF) }
            If (SizeOf (Arg0) != 1) { Return (0xFFFFFFFF) }
            If (ObjectType (Arg0 [0]) != 1) { Return (0xFFFFFFFF) }
            Local0 = DerefOf (Arg0 [0])
            If (Local0 > 0xFFFFFFFF) { Return (0xFFFFFFFF) }
            Return (Local0)
        }

        Method (CAPS)
        {
            Acquire (MLCK, 0xFFFF)
            Local0 = CALL (0xE0, 1, 0, 5)
            Local1 = Package (11) {}
            Local1 [0] = DerefOf (Local0 [0])
            Local1 [1] = DerefOf (Local0 [1])
            Local1 [2] = CTYP
            Local1 [3] = DerefOf (Local0 [2])
            Local1 [4] = DerefOf (Local0 [3])
            Local1 [5] = DTYP
            Local1 [6] = DerefOf (Local0 [4])
            Local1 [7] = DerefOf (Local0 [5])
            Local1 [8] = PLAT
            Local1 [9] = OEMI
            Local1 [10] = Mid (OEMD, 0, OEML)
            Release (MLCK)
            Return (Local1)
        }

        Method (_DSM, 4)
        {
            If (Arg0 == ToUUID ("ECF9533B-4A3C-4E89-939E-C77112601C6D") && (Arg1 == 1 || Arg1 == 2))
            {
                If (Arg2 == 0) { Return (Buffer () { 0x0F }) }
                If (Arg2 == 1) { Return (CAPS ()) }
                If (Arg2 == 2) { Return (CALL (0xE0, 2, 0, 4)) }
                If (Arg2 == 3) { Return (CALL (0xE0, 3, ONLY (Arg3), 5)) }
                Return (Package () { 1, 0 })
            }
            Return (Buffer () { 0 })
        }
    }

    Device (\_SB.PFRT)
    {
        Name (_HID, "INTC1081")
        Name (_UID, "simulated")

        Method (_DSM, 4)
        {
            If (Arg0 == ToUUID ("75191659-8178-4D9D-B88F-AC5E5E93E8BF") && (Arg1 == 1 || Arg1 == 2))
            {
                If (Arg2 == 0) { Return (Buffer () { 0x0F }) }
                If (Arg2 == 1) { Return (^^PFRU.CALL (0xE1, 1, ^^PFRU.ONLY (Arg3), 1)) }
                If (Arg2 == 2) { Return (^^PFRU.CALL (0xE1, 2, 0, 2)) }
                If (Arg2 == 3) { Return (^^PFRU.CALL (0xE1, 3, ^^PFRU.ONLY (Arg3), 10)) }
                Return (Package () { 1, 0 })
            }
            Return (Buffer () { 0 })
        }
    }
}

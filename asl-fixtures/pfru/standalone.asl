// PFRU firmware written wholly in ASL, with no mailbox and revision 1 only, beside a mailbox that nobody answers.
// with: platform
// expect: \_SB.RTU0.QBUF() => Package {0, 0, 0x60000000, 0, 0x400, "spare"}
// expect: \_SB.RTU0.STRT(1) => Package {6, 0xE0, 0, 0, 0, 0}
// expect: \_SB.PFRU.CALL(0xE1, 2, 0, 2) => Package {3, 0, 0}
DefinitionBlock ("", "DSDT", 2, "ACPAML", "PFRUASL", 1)
{
    Device (\_SB.RTU0)
    {
        Name (_HID, "INTC1080")
        Name (_CID, EisaId ("PNP0C02"))

        OperationRegion (COMM, SystemMemory, 0x60000000, 0x400)
        Field (COMM, AnyAcc, NoLock, Preserve) { CAPS, 0x2000 }

        Name (INFO, Package ()
        {
            0, 1, ToUUID ("B2F84B79-7B6E-4E45-885F-3FB9BB185402"), 7, 10,
            // The type in the sample of pfrut(8), which is not the one that capsules carry.
            ToUUID ("140B5F0E-49F8-4579-AD81-BC7B6D2BB245"), 20, 3,
            ToUUID ("11111111-2222-3333-4444-555555555555"),
            ToUUID ("66666666-7777-8888-9999-AAAAAAAAAAAA"), Buffer () { 0xAB }
        })
        Name (HELD, 0)
        Name (CODE, 0)
        Name (NVER, 0)
        Name (NSVN, 0)

        Method (U32, 2) { Return (ToInteger (Mid (Arg0, Arg1, 4))) }

        Method (QBUF) { Return (Package () { 0, 0, 0x60000000, 0, 0x400, "spare" }) }

        Method (STRT, 1)
        {
            If (Arg0 != 1)
            {
                Local0 = CAPS
                Local1 = U32 (Local0, 16)
                Local1 += U32 (Local0, Local1 + 8)                  // The image header
                CODE = Mid (Local0, Local1 + 4, 16) == DerefOf (INFO [2])
                Local1 += 24 + 8 * U32 (Local0, Local1)             // The authentication block
                Local1 += 8 + U32 (Local0, Local1 + 8)              // The payload header
                NVER = U32 (Local0, Local1 + 16)
                NSVN = U32 (Local0, Local1 + 36)
                HELD = 1
            }
            If (Arg0 != 0)
            {
                If (!HELD) { Return (Package () { 6, 0xE0, 0, 0, 0, 0 }) }
                HELD = 0
                If (CODE) { INFO [4] = NVER }
                Else
                {
                    INFO [6] = NVER
                    INFO [7] = NSVN
                }
            }
            Return (Package () { 0, 0, 5, 1, 6, 2 })
        }

        Method (_DSM, 4, Serialized)
        {
            If (Arg0 != ToUUID ("ECF9533B-4A3C-4E89-939E-C77112601C6D") || Arg1 != 1) { Return (Buffer () { 0 }) }
            Switch (ToInteger (Arg2))
            {
                Case (0) { Return (Buffer () { 0x0F }) }
                Case (1) { Return (INFO) }
                Case (2) { Return (QBUF ()) }
                Case (3) { Return (STRT (DerefOf (Arg3 [0]))) }
            }
            Return (Buffer () { 0 })
        }
    }

    Device (\_SB.RTT0)
    {
        Name (_HID, "INTC1081")
        Name (LEVL, 4)

        OperationRegion (RING, SystemMemory, 0x60001000, 16)
        Field (RING, ByteAcc, NoLock, Preserve) { TEXT, 128 }

        Method (_DSM, 4, Serialized)
        {
            If (Arg0 != ToUUID ("75191659-8178-4D9D-B88F-AC5E5E93E8BF") || Arg1 != 1) { Return (Buffer () { 0 }) }
            Switch (ToInteger (Arg2))
            {
                Case (0) { Return (Buffer () { 0x0F }) }
                Case (1)
                {
                    LEVL = DerefOf (Arg3 [0])
                    Return (Package () { 0, 0 })
                }
                Case (2)
                {
                    Local0 = Package () { 0, 0, 0 }
                    Local0 [2] = LEVL
                    Return (Local0)
                }
                Case (3)
                {
                    // There is no history yet, and the execution log has wrapped.
                    If (DerefOf (Arg3 [0])) { Return (Package () { 0, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0 }) }
                    TEXT = "three\none, two, "
                    Return (Package () { 0, 0, 16, 0x60001006, 0, 10, 0x60001000, 0, 6, 1, 4 })
                }
            }
            Return (Buffer () { 0 })
        }
    }
}

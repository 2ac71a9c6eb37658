// Each method of a suspend says that it ran. The second _PTS fails, and the third names a missing object.
DefinitionBlock ("", "SSDT", 2, "TEST", "SUSPEND", 1)
{
    External (\NONE, IntObj)
    Name (RUNS, 0)
    Method (SAY, 2) { Debug = Concatenate (Concatenate (Concatenate ("call ", Arg0), " "), ToDecimalString (Arg1)) }

    Method (_TTS, 1) { SAY ("_TTS", Arg0) }
    Method (_PTS, 1)
    {
        SAY ("_PTS", Arg0)
        \_SB.HELD.ON = 0
        RUNS++
        If (RUNS == 2) { RUNS /= (RUNS - 2) }
        If (RUNS == 3) { RUNS += \NONE }
    }
    Method (_WAK, 1)
    {
        SAY ("_WAK", Arg0)
        \_SB.IDLE.ON = 1
        Return (Package () { 0, 0 })
    }
    Method (\_SI._SST, 1) { SAY ("_SST", Arg0) }

    Scope (\_SB)
    {
        PowerResource (WAK1, 4, 1)
        {
            Name (ON, 0)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("WAK1._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("WAK1._OFF", 0) }
        }
        PowerResource (WAK0, 4, 0)
        {
            Name (ON, 0)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("WAK0._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("WAK0._OFF", 0) }
        }
        PowerResource (WAK2, 4, 0)
        {
            Name (ON, 0)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("WAK2._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("WAK2._OFF", 0) }
        }
        PowerResource (ONLY, 0, 0)
        {
            Name (ON, 0)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("ONLY._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("ONLY._OFF", 0) }
        }
        PowerResource (HELD, 0, 0)
        {
            Name (ON, 1)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("HELD._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("HELD._OFF", 0) }
        }
        PowerResource (IDLE, 0, 0)
        {
            Name (ON, 0)
            Method (_STA) { Return (ON) }
            Method (_ON) { ON = 1 SAY ("IDLE._ON", 1) }
            Method (_OFF) { ON = 0 SAY ("IDLE._OFF", 0) }
        }

        Device (USER)
        {
            Name (_HID, "TEST0005")
            Name (_PR0, Package () { HELD })
        }

        // Linux lets each button and lid wake the machine without being asked.
        Device (LID0)
        {
            Name (_HID, EisaId ("PNP0C0D"))
            Name (_PRW, Package () { 0x0A, 4, WAK1, WAK0 })
            Method (_PSW, 1) { SAY ("LID0._PSW", Arg0) }
        }
        Device (SLPB)
        {
            Name (_HID, EisaId ("PNP0C0E"))
            Name (_PRW, Package () { 0x0B, 3, WAK0 })
            Method (_DSW, 3) { SAY ("SLPB._DSW", Arg0 * 100 + Arg1 * 10 + Arg2) }
        }
        // Its _PSW fails when it is to enable waking in the last suspend.
        Device (FAIL)
        {
            Name (_HID, EisaId ("PNP0C0E"))
            Name (_PRW, Package () { 0x0C, 3, WAK2 })
            Method (_PSW, 1)
            {
                SAY ("FAIL._PSW", Arg0)
                If (Arg0 && (RUNS == 2)) { RUNS /= (RUNS - 2) }
            }
        }
        // Its resource is off in every sleep state, so it cannot wake the machine.
        Device (WEAK)
        {
            Name (_HID, EisaId ("PNP0C0E"))
            Name (_PRW, Package () { 0x0D, 4, ONLY })
            Method (_PSW, 1) { SAY ("WEAK._PSW", Arg0) }
        }
    }
}

// A Return with no operand runs the next statement, and then ends the method unless that statement jumped.
// patch: A3 A5 => A4 A5
// patch: A3 9F => A4 9F
// patch: A3 A4 0A 07 => A4 A4 0A 07
// patch: A3 A0 => A4 A0
// patch: 0A 05 60 A3 => 0A 05 60 A4
// options: {"strict": true}
// expect: \PICK(0) => 0x55
// expect: \PICK(1) => 0x55
// expect: \LOOP => 3
// expect: \TWO => 7
// expect: \COND => nothing
// expect: \NUM => 9
// expect: \LAST => nothing
//
// The patches turn each Noop into a Return.
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (NUM, 0)

    Method (PICK, 1)
    {
        While (One)
        {
            If (Arg0) { NUM = 1 } Else { Noop }
            Break
        }
        Return (0x55)
    }

    Method (LOOP)
    {
        Local0 = 0
        While (Local0 < 3)
        {
            Local0++
            If (One) { Noop }
            Continue
        }
        Return (Local0)
    }

    Method (TWO)
    {
        If (One) { Noop }
        Return (7)
    }

    Method (COND)
    {
        If (One) { Noop }
        If (One) { NUM = 9 }
        Return (8)
    }

    Method (LAST)
    {
        Local0 = 5
        Noop
    }
}

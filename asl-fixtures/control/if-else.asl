// One arm of an If chain runs, and an Else belongs to the If beside it.
// expect: \MAIN(0, 0) => "neither"
// expect: \MAIN(0, 1) => "second"
// expect: \MAIN(1, 0) => "unset"
// expect: \MAIN(0x100000000, 1) => "both"
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Method (MAIN, 2)
    {
        Local0 = "unset"
        If (Arg0)
        {
            If (Arg1) { Local0 = "both" }
        }
        ElseIf (Arg1) { Local0 = "second" }
        Else { Local0 = "neither" }
        Return (Local0)
    }
}

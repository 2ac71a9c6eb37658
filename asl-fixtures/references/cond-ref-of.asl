// CondRefOf says whether a name exists, and stores a reference only if it does.
// expect: \HERE => 5
// expect: \GONE => "untouched"
// expect: \FLAG => Ones
// expect: \RUNS => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    External (\_SB.NONE.DEEP, IntObj)
    Name (NUM, 5)
    Name (RUNS, 0)
    Method (FUNC) { RUNS++ }

    Method (HERE)
    {
        If (CondRefOf (NUM, Local0)) { Return (DerefOf (Local0)) }
        Return ("missing")
    }

    Method (GONE)
    {
        Local0 = "untouched"
        If (CondRefOf (\_SB.NONE.DEEP, Local0)) { Return ("found") }
        Return (Local0)
    }

    // Naming a method here does not call it.
    Method (FLAG) { Return (CondRefOf (FUNC)) }
}

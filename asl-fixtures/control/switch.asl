// Switch matches a value, a list of values, or nothing.
// expect: \MAIN(1) => "one"
// expect: \MAIN(3) => "few"
// expect: \MAIN(4) => "left early"
// expect: \MAIN(9) => "many"
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Method (MAIN, 1, Serialized)
    {
        Switch (ToInteger (Arg0))
        {
            Case (1) { Return ("one") }
            Case (Package () { 2, 3 }) { Return ("few") }
            Case (4) { Break }
            Default { Return ("many") }
        }
        Return ("left early")
    }
}

// A Switch with a thousand cases arrives as Else nested a thousand deep, and works.
// repeat: 1000
// expect: \MAIN(0) => 1
// expect: \MAIN(500) => 501
// expect: \MAIN(999) => 1000
// expect: \MAIN(1000) => "none"
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Method (MAIN, 1, Serialized)
    {
        Switch (ToInteger (Arg0))
        {
            Case ($N) { Return ($N + 1) }
        }
        Return ("none")
    }
}

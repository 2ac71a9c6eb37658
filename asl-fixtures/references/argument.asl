// A store to an argument that holds a reference reaches the caller's object.
// expect: \NAMD => 9
// expect: \LOCL => 9
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Name (NUM, 1)

    Method (SET9, 1) { Arg0 = 9 }
    Method (NAMD)
    {
        SET9 (RefOf (NUM))
        Return (NUM)
    }
    Method (LOCL)
    {
        Local0 = "text"
        SET9 (RefOf (Local0))
        Return (Local0)
    }
}

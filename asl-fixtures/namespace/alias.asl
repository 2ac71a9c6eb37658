// An alias is a second name for the same object.
// expect: \MAIN => 14
// expect: \NUM => 7
// expect: \NUM2 => 7
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Name (NUM, 1)
    Method (DUB, 1) { Return (Arg0 * 2) }
    Alias (NUM, NUM2)
    Alias (DUB, DUB2)

    Method (MAIN)
    {
        NUM2 = 7
        Return (DUB2 (NUM))
    }
}

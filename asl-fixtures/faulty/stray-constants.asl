// A stray Zero or One in a term list is discarded.
// patch: A3 A3 08 => 00 01 08
// patch: A3 A3 A4 => 00 01 A4
// expect: \LAST => 2
// expect: \MAIN => 3
//
// The patches turn each pair of Noops into Zero and One.
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Noop
    Noop
    Name (LAST, 2)

    Method (MAIN)
    {
        Noop
        Noop
        Return (3)
    }
}

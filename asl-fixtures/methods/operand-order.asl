// Operands are evaluated from left to right.
// expect: \MAIN => 0x123
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Name (SEEN, 0)

    Method (MARK, 1)
    {
        SEEN = SEEN << 4 | Arg0
        Return (Arg0)
    }
    Method (PAIR, 2) { Return (Arg0 + Arg1) }
    Method (MAIN)
    {
        PAIR (MARK (1), MARK (2) + MARK (3))
        Return (SEEN)
    }
}

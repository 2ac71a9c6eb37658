// DerefOf a string looks the text up as a path.
// expect: \MAIN("\\_SB.DEV0.NUM") => 5
// expect: \MAIN("TOP") => 6
// expect: \MAIN("NONE") => AE_NOT_FOUND
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Name (TOP, 6)
    Device (\_SB.DEV0)
    {
        Name (_ADR, 0)
        Name (NUM, 5)
    }

    Method (MAIN, 1) { Return (DerefOf (Arg0)) }
}

// What a method declares goes when it returns or fails, wherever it was declared.
// expect: \MAIN(1) => 11
// expect: \MAIN(1) => 11
// expect: \MAIN(0) => AE_AML_DIVIDE_BY_ZERO
// expect: \MAIN(1) => 11
// expect: \MAIN.NEAR => AE_NOT_FOUND
// expect: \_SB.FAR => AE_NOT_FOUND
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Method (MAIN, 1, Serialized)
    {
        Name (NEAR, 0)
        Name (\_SB.FAR, 10)
        NEAR++
        Return ((NEAR + \_SB.FAR) / Arg0)
    }
}

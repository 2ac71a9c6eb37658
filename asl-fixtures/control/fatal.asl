// Fatal aborts the evaluation.
// expect: \MAIN => AE_ERROR
// expect: \DONE => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Name (DONE, 0)

    Method (MAIN)
    {
        Fatal (1, 0x1234, 5)
        DONE = 1
    }
}

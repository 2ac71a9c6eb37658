// A name declared twice inside a method aborts the method.
// expect: \MAIN(1) => "done"
// expect: \MAIN(2) => AE_ALREADY_EXISTS
// expect: \MAIN(1) => "done"
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Method (MAIN, 1, Serialized)
    {
        While (Arg0)
        {
            Name (TEMP, 1)
            Arg0 -= TEMP
        }
        Return ("done")
    }
}

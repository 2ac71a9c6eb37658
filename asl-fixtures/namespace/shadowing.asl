// The same code finds another object once a nearer one exists.
// expect: \MAIN(0) => "outer"
// expect: \MAIN(1) => "inner"
// expect: \MAIN(0) => "outer"
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Name (WHO, "outer")

    Method (MAIN, 1, Serialized)
    {
        If (Arg0) { Name (WHO, "inner") }
        Return (WHO)
    }
}

// Methods recurse, up to the limit on call depth.
// expect: \FACT(20) => 2432902008176640000
// expect: \DOWN(200) => 200
// expect: \DOWN(1000) => AE_AML_METHOD_LIMIT
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Method (FACT, 1)
    {
        If (Arg0 < 2) { Return (1) }
        Return (Arg0 * FACT (Arg0 - 1))
    }

    Method (DOWN, 1)
    {
        If (!Arg0) { Return (0) }
        Return (DOWN (Arg0 - 1) + 1)
    }
}

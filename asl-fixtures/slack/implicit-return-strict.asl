// In strict mode, a method with no Return gives nothing, and using its result is an error.
// options: {"strict": true}
// expect: \LAST(4) => nothing
// expect: \MAIN => AE_AML_NO_RETURN_VALUE
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "SLACK", 1)
{
    Method (LAST, 1) { Local0 = Arg0 + 1 }
    Method (MAIN) { Return (LAST (4) * 2) }
}

// In strict mode, reading an unset local or argument is an error.
// options: {"strict": true}
// expect: \LOCL => AE_AML_UNINITIALIZED_LOCAL
// expect: \ARGU => AE_AML_UNINITIALIZED_ARG
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "SLACK", 1)
{
    Method (LOCL) { Return (Local0 + 1) }
    Method (ARGU) { Return (Arg0 + 1) }
}

// In slack mode, an unset local or argument reads as zero.
// expect: \LOCL => 1
// expect: \ARGU => 1
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "SLACK", 1)
{
    Method (LOCL) { Return (Local0 + 1) }
    Method (ARGU) { Return (Arg0 + 1) }
}

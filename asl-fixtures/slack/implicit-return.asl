// In slack mode, a method with no Return gives the last value it computed.
// expect: \LAST(4) => 5
// expect: \MAIN => 10
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "SLACK", 1)
{
    Method (LAST, 1) { Local0 = Arg0 + 1 }
    Method (MAIN) { Return (LAST (4) * 2) }
}

// A table with a bad checksum loads, with a diagnostic.
// checksum: bad
// diagnostics: AE_BAD_CHECKSUM
// expect: \NUM => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (NUM, 1)
}

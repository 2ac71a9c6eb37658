// A table that is given twice loads once, with a diagnostic.
// with: same-table-twice-ssdt
// with: same-table-twice-ssdt
// diagnostics: AE_ALREADY_EXISTS
// expect: \RUNS => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (RUNS, 0)
}

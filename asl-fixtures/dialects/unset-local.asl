// An unset local reads as zero in ACPICA. Windows passes it on as it is, and refuses to compute with it.
// expect: \SUM => 1
// windows: AE_AML_UNINITIALIZED_LOCAL
// expect: \PASS => 1
// windows: 0
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (SUM) { Return (Local0 + 1) }
    Method (TYPE, 1) { Return (ObjectType (Arg0)) }
    Method (PASS) { Return (TYPE (Local0)) }
}

// ACPICA converts an operand to the type that is needed. Windows refuses it, except in LAnd and LOr.
// expect: \SUM("1A") => 0x1B
// windows: AE_AML_OPERAND_TYPE
// expect: \SAME(0x1A, "1A") => Ones
// windows: AE_AML_OPERAND_TYPE
// expect: \BOTH(Buffer {0, 0, 0, 1}) => Ones
// expect: \BOTH(Buffer {0, 0, 0, 0, 1}) => Ones
// windows: 0
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (SUM, 1) { Return (Arg0 + 1) }
    Method (SAME, 2) { Return (Arg0 == Arg1) }
    Method (BOTH, 1) { Return (Arg0 && 1) }
}

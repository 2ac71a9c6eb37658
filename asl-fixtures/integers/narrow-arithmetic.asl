// In a revision 1 DSDT, results wrap at 32 bits.
// expect: \ALL => 0xFFFFFFFF
// expect: \SUM(0xFFFFFFFF, 2) => 1
// expect: \DIFF(0, 1) => 0xFFFFFFFF
// expect: \PROD(0xFFFFFFFF, 0xFFFFFFFF) => 1
// expect: \LEFT(3, 31) => 0x80000000
// expect: \BNOT(1) => 0xFFFFFFFE
// expect: \SAME(7, 7) => 0xFFFFFFFF
DefinitionBlock ("", "DSDT", 1, "TEST", "INTEGERS", 1)
{
    Method (ALL) { Return (Ones) }
    Method (SUM, 2) { Return (Arg0 + Arg1) }
    Method (DIFF, 2) { Return (Arg0 - Arg1) }
    Method (PROD, 2) { Return (Arg0 * Arg1) }
    Method (LEFT, 2) { Return (Arg0 << Arg1) }
    Method (BNOT, 1) { Return (~Arg0) }
    Method (SAME, 2) { Return (Arg0 == Arg1) }
}

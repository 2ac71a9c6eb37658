// Add, Subtract, Increment and Decrement are exact past 2^53, and wrap at 2^64.
// expect: \SUM(2, 3) => 5
// expect: \SUM(0xFFFFFFFF, 1) => 0x100000000
// expect: \SUM(0x1FFFFFFFFFFFFF, 2) => 0x20000000000001
// expect: \SUM(Ones, 2) => 1
// expect: \DIFF(5, 3) => 2
// expect: \DIFF(3, 5) => 0xFFFFFFFFFFFFFFFE
// expect: \DIFF(0x20000000000001, 0x20000000000000) => 1
// expect: \NEXT(0x20000000000000) => 0x20000000000001
// expect: \NEXT(Ones) => 0
// expect: \PREV(0) => Ones
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (SUM, 2) { Return (Arg0 + Arg1) }
    Method (DIFF, 2) { Return (Arg0 - Arg1) }
    Method (NEXT, 1) { Return (Arg0++) }
    Method (PREV, 1) { Return (Arg0--) }
}

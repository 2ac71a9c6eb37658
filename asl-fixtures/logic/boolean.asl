// LAnd, LOr and LNot take any set bit as true.
// expect: \BOTH(1, 2) => Ones
// expect: \BOTH(1, 0) => 0
// expect: \SOME(0, 0x100000000) => Ones
// expect: \SOME(0, 0) => 0
// expect: \NONE(0) => Ones
// expect: \NONE(0x8000000000000000) => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "LOGIC", 1)
{
    Method (BOTH, 2) { Return (Arg0 && Arg1) }
    Method (SOME, 2) { Return (Arg0 || Arg1) }
    Method (NONE, 1) { Return (!Arg0) }
}

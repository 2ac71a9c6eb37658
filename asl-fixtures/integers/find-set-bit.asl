// FindSetLeftBit and FindSetRightBit count from one, and give zero when no bit is set.
// expect: \HIGH(0) => 0
// expect: \HIGH(0x28) => 6
// expect: \HIGH(Ones) => 64
// expect: \LOW(0) => 0
// expect: \LOW(0x28) => 4
// expect: \LOW(0x8000000100000000) => 33
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (HIGH, 1) { Return (FindSetLeftBit (Arg0)) }
    Method (LOW, 1) { Return (FindSetRightBit (Arg0)) }
}

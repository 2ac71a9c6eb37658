// Shifts are logical, and a count of 64 or more gives zero.
// expect: \LEFT(1, 31) => 0x80000000
// expect: \LEFT(3, 63) => 0x8000000000000000
// expect: \LEFT(1, 64) => 0
// expect: \LEFT(1, 0x100000001) => 0
// expect: \RGHT(0x80000000, 0) => 0x80000000
// expect: \RGHT(0xFFFFFFFF, 32) => 0
// expect: \RGHT(Ones, 63) => 1
// expect: \RGHT(Ones, 64) => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (LEFT, 2) { Return (Arg0 << Arg1) }
    Method (RGHT, 2) { Return (Arg0 >> Arg1) }
}

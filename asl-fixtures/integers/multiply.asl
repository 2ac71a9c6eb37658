// Multiply keeps the low 64 bits of the exact product.
// expect: \MAIN(6, 7) => 42
// expect: \MAIN(0xFFFFFFFF, 0xFFFFFFFF) => 0xFFFFFFFE00000001
// expect: \MAIN(0x8000001, 0x8000001) => 0x40000010000001
// expect: \MAIN(Ones, Ones) => 1
// expect: \MAIN(Ones, 0) => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (MAIN, 2) { Return (Arg0 * Arg1) }
}

// The bitwise operators work on all 64 bits.
// expect: \BAND(0xC00000008000000C, 0xA00000008000000A) => 0x8000000080000008
// expect: \BOR(0x8000000C, 0x10000000A) => 0x18000000E
// expect: \BXOR(0x8000000C, 0x0A) => 0x80000006
// expect: \BNAN(0x0C, 0x0A) => 0xFFFFFFFFFFFFFFF7
// expect: \BNOR(0x0C, 0x0A) => 0xFFFFFFFFFFFFFFF1
// expect: \BNOT(0) => Ones
// expect: \BNOT(0xFFFFFFFF00000000) => 0xFFFFFFFF
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (BAND, 2) { Return (Arg0 & Arg1) }
    Method (BOR, 2) { Return (Arg0 | Arg1) }
    Method (BXOR, 2) { Return (Arg0 ^ Arg1) }
    Method (BNAN, 2) { Return (NAnd (Arg0, Arg1)) }
    Method (BNOR, 2) { Return (NOr (Arg0, Arg1)) }
    Method (BNOT, 1) { Return (~Arg0) }
}

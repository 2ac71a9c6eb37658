// ToBCD and FromBCD convert up to 16 digits, and refuse what does not fit.
// expect: \PACK(1234) => 0x1234
// expect: \PACK(9999999999999999) => 0x9999999999999999
// expect: \PACK(10000000000000000) => AE_AML_NUMERIC_OVERFLOW
// expect: \UNPK(0x9999999999999999) => 9999999999999999
// expect: \UNPK(0x1A) => AE_AML_NUMERIC_OVERFLOW
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (PACK, 1) { Return (ToBCD (Arg0)) }
    Method (UNPK, 1) { Return (FromBCD (Arg0)) }
}

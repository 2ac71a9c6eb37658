// Divide and Mod are unsigned. Divide stores the remainder, then the quotient, and gives the quotient.
// expect: \BOTH(17, 5) => Package {2, 3, 3}
// expect: \BOTH(Ones, 10) => Package {5, 0x1999999999999999, 0x1999999999999999}
// expect: \SAME(17, 5) => 3
// expect: \REST(Ones, 0x100000000) => 0xFFFFFFFF
// expect: \BOTH(1, 0) => AE_AML_DIVIDE_BY_ZERO
// expect: \REST(1, 0) => AE_AML_DIVIDE_BY_ZERO
DefinitionBlock ("", "DSDT", 2, "TEST", "INTEGERS", 1)
{
    Method (BOTH, 2)
    {
        Local0 = Package (3) {}
        Store (Divide (Arg0, Arg1, Local0[0], Local0[1]), Local0[2])
        Return (Local0)
    }

    Method (SAME, 2)
    {
        Divide (Arg0, Arg1, Local0, Local0)
        Return (Local0)
    }

    Method (REST, 2) { Return (Arg0 % Arg1) }
}

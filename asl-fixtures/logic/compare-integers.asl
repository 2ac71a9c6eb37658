// Integer comparisons are unsigned, and true is Ones.
// expect: \MAIN(1, 2) => Package {0, Ones, Ones, Ones, 0, 0}
// expect: \MAIN(Ones, Ones) => Package {Ones, 0, 0, Ones, 0, Ones}
// expect: \MAIN(0x8000000000000000, 1) => Package {0, Ones, 0, 0, Ones, Ones}
// expect: \MAIN(0x20000000000001, 0x20000000000000) => Package {0, Ones, 0, 0, Ones, Ones}
DefinitionBlock ("", "DSDT", 2, "TEST", "LOGIC", 1)
{
    Method (MAIN, 2)
    {
        Local0 = Package (6) {}
        Local0[0] = Arg0 == Arg1
        Local0[1] = Arg0 != Arg1
        Local0[2] = Arg0 < Arg1
        Local0[3] = Arg0 <= Arg1
        Local0[4] = Arg0 > Arg1
        Local0[5] = Arg0 >= Arg1
        Return (Local0)
    }
}

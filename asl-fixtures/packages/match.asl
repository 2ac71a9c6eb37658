// Match gives the first index at which both tests hold, or Ones.
// expect: \EQ(30, 0) => 2
// expect: \EQ(10, 1) => 3
// expect: \EQ(99, 0) => Ones
// expect: \EQ(10, 5) => AE_AML_PACKAGE_LIMIT
// expect: \OPEN(10, 30) => 1
// expect: \OPEN(10, 20) => Ones
// expect: \SHUT(30, 30) => 2
// expect: \TEXT("b") => 2
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Name (DATA, Package (5) { 10, 20, 30, 10 })

    Method (EQ, 2) { Return (Match (DATA, MEQ, Arg0, MTR, 0, Arg1)) }
    Method (OPEN, 2) { Return (Match (DATA, MGT, Arg0, MLT, Arg1, 0)) }
    Method (SHUT, 2) { Return (Match (DATA, MGE, Arg0, MLE, Arg1, 0)) }
    Method (TEXT, 1) { Return (Match (Package () { "a", Package () { "b" }, "b" }, MEQ, Arg0, MTR, 0, 0)) }
}

// A buffer or package is passed without a copy, so the callee's Index reaches the caller's object.
// expect: \NAMD => Buffer {9, 2}
// expect: \LOCL => Package {9, 2}
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Name (DATA, Buffer () { 1, 2 })

    Method (POKE, 1) { Arg0[0] = 9 }
    Method (NAMD)
    {
        POKE (DATA)
        Return (DATA)
    }
    Method (LOCL)
    {
        Local0 = Package () { 1, 2 }
        POKE (Local0)
        Return (Local0)
    }
}

// A literal in a method is made anew on each call.
// expect: \MAIN => Package {2, Buffer {2}}
// expect: \MAIN => Package {2, Buffer {2}}
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Method (MAIN)
    {
        Local0 = Package () { 1, 0 }
        Local1 = Buffer () { 1 }
        Local0[0] = DerefOf (Local0[0]) + 1
        Local1[0] = DerefOf (Local1[0]) + 1
        Local0[1] = Local1
        Return (Local0)
    }
}

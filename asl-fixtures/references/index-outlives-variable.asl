// A reference made by Index keeps its package, and sees later stores to the element.
// expect: \LIVE => 9
// expect: \KEPT => 2
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Method (LIVE)
    {
        Local0 = Package () { 1, 2 }
        Index (Local0, 1, Local1)
        Local0[1] = 9
        Return (DerefOf (Local1))
    }

    Method (KEPT)
    {
        Local0 = Package () { 1, 2 }
        Index (Local0, 1, Local1)
        Local0 = 0
        Return (DerefOf (Local1))
    }
}

// Store copies, to any depth, so later changes to the copy leave the source alone.
// expect: \MAIN => Package {Package {Buffer {9}}}
// expect: \DATA => Package {Package {Buffer {1}}}
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (DATA, Package () { Package () { Buffer () { 1 } } })

    Method (MAIN)
    {
        Local0 = DATA
        Store (9, Index (DerefOf (Index (DerefOf (Local0[0]), 0)), 0))
        Return (Local0)
    }
}

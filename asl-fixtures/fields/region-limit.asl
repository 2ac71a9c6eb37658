// A field past the end of its region fails when it is used.
// options: {"strict": true}
// expect: \MAIN(4) => 0
// accesses: R16 SystemMemory 0x1002=0x0
// expect: \MAIN(3) => AE_AML_REGION_LIMIT
// accesses: none
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    Method (MAIN, 1, Serialized)
    {
        OperationRegion (RAM, SystemMemory, 0x1000, Arg0)
        Field (RAM, WordAcc, NoLock, Preserve) { Offset (2), LAST, 16 }
        Return (LAST)
    }
}

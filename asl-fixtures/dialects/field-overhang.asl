// ACPICA lets the last access of a field reach past the end of its region. Windows does not.
// expect: \MAIN(3) => 0
// accesses: R16 SystemMemory 0x1002=0x0
// windows: AE_AML_REGION_LIMIT
// accesses: none
//
// ACPICA hands that access to the handler of the region. The handler in acpiexec then refuses it.
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (MAIN, 1, Serialized)
    {
        OperationRegion (RAM, SystemMemory, 0x1000, Arg0)
        Field (RAM, WordAcc, NoLock, Preserve) { Offset (2), LAST, 8 }
        Return (LAST)
    }
}

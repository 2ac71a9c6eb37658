// A loop that waits for hardware that never answers times out.
// expect: \MAIN => AE_AML_LOOP_TIMEOUT
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    OperationRegion (PORT, SystemIO, 0x80, 1)
    Field (PORT, ByteAcc, NoLock, Preserve) { DONE, 1 }

    Method (MAIN)
    {
        While (!DONE) { Sleep (100) }
    }
}

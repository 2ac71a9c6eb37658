// A mutex still held when the evaluation ends is released.
// expect: \TAKE => 0
// expect: \DROP => AE_AML_MUTEX_NOT_ACQUIRED
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Mutex (MTX0, 0)

    Method (TAKE) { Return (Acquire (MTX0, 0xFFFF)) }
    Method (DROP) { Release (MTX0) }
}

// A thread may acquire a mutex again, and releases it as many times.
// expect: \MAIN => 0
// expect: \OVER => AE_AML_MUTEX_NOT_ACQUIRED
// expect: \GLOB => 0
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Mutex (MTX0, 0)

    Method (MAIN)
    {
        Local0 = Acquire (MTX0, 0xFFFF) | Acquire (MTX0, 0)
        Release (MTX0)
        Release (MTX0)
        Return (Local0)
    }

    Method (OVER) { Release (MTX0) }

    Method (GLOB)
    {
        Local0 = Acquire (\_GL, 0xFFFF)
        Release (\_GL)
        Return (Local0)
    }
}

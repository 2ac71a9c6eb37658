// A Serialized method leaves the sync level as it found it, even if it still holds a higher mutex.
// expect: \SERI => 0
// expect: \PLAI => AE_AML_MUTEX_ORDER
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Mutex (LOW, 1)
    Mutex (HIGH, 5)

    Method (TAKS, 0, Serialized) { Acquire (HIGH, 0xFFFF) }
    Method (TAKE) { Acquire (HIGH, 0xFFFF) }

    Method (SERI)
    {
        TAKS ()
        Return (Acquire (LOW, 0xFFFF))
    }

    Method (PLAI)
    {
        TAKE ()
        Return (Acquire (LOW, 0xFFFF))
    }
}

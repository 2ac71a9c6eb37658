// Mutexes and serialized methods are taken by rising sync level, and released in reverse.
// expect: \UP => 1
// expect: \DOWN => AE_AML_MUTEX_ORDER
// expect: \SWAP => AE_AML_MUTEX_ORDER
// expect: \CALL => AE_AML_MUTEX_ORDER
// expect: \UP => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Mutex (LOW, 1)
    Mutex (HIGH, 5)

    Method (UP, 0, Serialized, 1)
    {
        Acquire (LOW, 0xFFFF)
        Acquire (HIGH, 0xFFFF)
        Release (HIGH)
        Release (LOW)
        Return (1)
    }

    Method (DOWN)
    {
        Acquire (HIGH, 0xFFFF)
        Acquire (LOW, 0xFFFF)
    }

    Method (SWAP)
    {
        Acquire (LOW, 0xFFFF)
        Acquire (HIGH, 0xFFFF)
        Release (LOW)
    }

    Method (CALL, 0, Serialized, 2) { Return (UP ()) }
}

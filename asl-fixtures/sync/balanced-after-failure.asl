// A balanced Acquire and Release succeeds, even after an evaluation that failed with that mutex held.
// expect: \FAIL => AE_AML_MUTEX_ORDER
// expect: \PAIR => 1
//
// ASLTS's m0ba wants AE_AML_MUTEX_ORDER from such a pair (docs/reference/conformance.md).
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Mutex (LOW, 1)
    Mutex (HIGH, 5)

    Method (FAIL)
    {
        Acquire (HIGH, 0xFFFF)
        Acquire (LOW, 0xFFFF)
    }

    Method (PAIR)
    {
        Acquire (LOW, 0xFFFF)
        Acquire (HIGH, 0xFFFF)
        Release (HIGH)
        Release (LOW)
        Return (1)
    }
}

// ACPICA refuses a long Stall, and the Release of a mutex that is not held. Windows goes on.
// expect: \SPIN(255) => 1
// expect: \SPIN(256) => AE_AML_OPERAND_VALUE
// windows: 1
// expect: \FREE => AE_AML_MUTEX_NOT_ACQUIRED
// windows: 1
// reports: AE_AML_MUTEX_NOT_ACQUIRED
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Mutex (MUTX, 0)

    Method (SPIN, 1)
    {
        Stall (Arg0)
        Return (1)
    }

    Method (FREE)
    {
        Release (MUTX)
        Return (1)
    }
}

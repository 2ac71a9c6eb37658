// A timeout of 0xFFFF or more never ends, so with nothing to signal the event the wait is a deadlock.
// expect: \MAIN(0xFFFE) => Ones
// expect: \MAIN(0xFFFF) => AE_ACQUIRE_DEADLOCK
// expect: \MAIN(0x10000) => AE_ACQUIRE_DEADLOCK
//
// This follows the specification. ACPICA cuts the timeout to 16 bits (docs/reference/conformance.md).
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Event (DONE)

    Method (MAIN, 1) { Return (Wait (DONE, Arg0)) }
}

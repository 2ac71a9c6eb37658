// An event counts its signals. Wait takes one, or times out and gives Ones; Reset drops them all.
// expect: \MAIN => Package {0, 0, Ones, Ones}
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Event (EVT0)

    Method (MAIN)
    {
        Local0 = Package (4) {}
        Signal (EVT0)
        Signal (EVT0)
        Local0[0] = Wait (EVT0, 0xFFFF)
        Local0[1] = Wait (EVT0, 0)
        Local0[2] = Wait (EVT0, 10)
        Signal (EVT0)
        Reset (EVT0)
        Local0[3] = Wait (EVT0, 0)
        Return (Local0)
    }
}

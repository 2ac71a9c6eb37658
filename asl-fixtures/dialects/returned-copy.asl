// Return gives the object itself in ACPICA, and a copy in Windows.
// expect: \MAIN => Buffer {9, 2}
// windows: Buffer {1, 2}
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (BUF, Buffer () { 1, 2 })

    Method (GET) { Return (BUF) }
    Method (POKE, 1) { Arg0[0] = 9 }

    Method (MAIN)
    {
        POKE (GET ())
        Return (BUF)
    }
}

// ACPICA refuses to load a table that is loaded. Windows runs it again.
// expect: \MAIN => 1
// expect: \MAIN => AE_ALREADY_EXISTS
// windows: 2
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (RUNS, 0)
    Name (SSDT, Buffer ()
    {
        0x53, 0x53, 0x44, 0x54, 0x29, 0x00, 0x00, 0x00, 0x02, 0xAF,   // "SSDT", length, revision, checksum
        0x54, 0x45, 0x53, 0x54, 0x00, 0x00,                           // OEM ID
        0x4C, 0x4F, 0x41, 0x44, 0x45, 0x44, 0x00, 0x00,               // OEM table ID
        0x01, 0x00, 0x00, 0x00,                                       // OEM revision
        0x54, 0x45, 0x53, 0x54, 0x01, 0x00, 0x00, 0x00,               // Creator ID and revision
        0x75, 0x52, 0x55, 0x4E, 0x53,                                 // RUNS++
    })

    Method (MAIN)
    {
        Load (SSDT, Local0)
        Return (RUNS)
    }
}

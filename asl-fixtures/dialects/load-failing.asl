// When a statement of a loaded table fails, Windows stops that table and Load gives false.
// expect: \MAIN => Ones
// reports: AE_NOT_FOUND
// windows: 0
// reports: AE_NOT_FOUND
// expect: \RUNS => 1
// windows: 0
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (RUNS, 0)
    Name (SSDT, Buffer ()
    {
        0x53, 0x53, 0x44, 0x54, 0x2E, 0x00, 0x00, 0x00, 0x02, 0x05,   // "SSDT", length, revision, checksum
        0x54, 0x45, 0x53, 0x54, 0x00, 0x00,                           // OEM ID
        0x4C, 0x4F, 0x41, 0x44, 0x45, 0x44, 0x00, 0x00,               // OEM table ID
        0x01, 0x00, 0x00, 0x00,                                       // OEM revision
        0x54, 0x45, 0x53, 0x54, 0x01, 0x00, 0x00, 0x00,               // Creator ID and revision
        0x75, 0x4E, 0x4F, 0x4E, 0x45,                                 // NONE++
        0x75, 0x52, 0x55, 0x4E, 0x53,                                 // RUNS++
    })

    Method (MAIN)
    {
        Load (SSDT, Local0)
        Return (Local0)
    }
}

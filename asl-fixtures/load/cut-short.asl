// Load refuses a buffer that is shorter than the table's header says.
// expect: \MAIN => AE_AML_BUFFER_LIMIT
// expect: \NUM => AE_NOT_FOUND
DefinitionBlock ("", "DSDT", 2, "TEST", "LOAD", 1)
{
    Name (SSDT, Buffer ()
    {
        0x53, 0x53, 0x44, 0x54,                           // "SSDT"
        0x2B, 0x00, 0x00, 0x00, 0x02, 0xDF,               // Length, revision, checksum
        0x54, 0x45, 0x53, 0x54, 0x00, 0x00,               // OEM ID
        0x4C, 0x4F, 0x41, 0x44, 0x45, 0x44, 0x00, 0x00,   // OEM table ID
        0x01, 0x00, 0x00, 0x00,                           // OEM revision
        0x54, 0x45, 0x53, 0x54, 0x01, 0x00, 0x00, 0x00,   // Creator ID and revision
        0x08, 0x4E, 0x55, 0x4D, 0x5F, 0x0A, 0x2A,         // Name (NUM, 0x2A)
    })
    Name (PART, Buffer (40) {})

    Method (MAIN)
    {
        PART = SSDT
        Load (PART, Local0)
    }
}

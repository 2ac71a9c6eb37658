// ACPICA converts a value to the type of a named target. Windows copies raw bytes, and keeps the size.
// expect: \TEXT("uvwxyz") => "uvwxyz"
// windows: "uvw"
// expect: \TEXT(0x4241) => "0000000000004241"
// windows: "AB"
// expect: \NUMB("12") => 0x12
// windows: 0x3231
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (STR, "abc")
    Name (NUM, 0)

    Method (TEXT, 1)
    {
        STR = Arg0
        Return (STR)
    }

    Method (NUMB, 1)
    {
        NUM = Arg0
        Return (NUM)
    }
}

// Declares the device that the DSDT's package names.
DefinitionBlock ("", "SSDT", 2, "TEST", "FAULTY", 1)
{
    Device (\_SB.LATE) { Name (_ADR, 1) }
}

// The DSDT's revision sets the integer width of an SSDT, whatever the SSDT's own revision.
// with: width-follows-dsdt-ssdt
// expect: \BNOT(0) => 0xFFFFFFFF
// expect: \QWRD => 0x55667788
DefinitionBlock ("", "DSDT", 1, "TEST", "INTEGERS", 1)
{
    Name (NONE, 0)
}

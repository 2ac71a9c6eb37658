// A table that boot installs but, because of its signature, does not load.
DefinitionBlock ("", "OEM1", 2, "TEST", "EXTRA", 1)
{
    Name (NUM, 0x2A)
}

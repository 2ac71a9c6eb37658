// Defines the method after its caller has loaded.
DefinitionBlock ("", "SSDT", 2, "TEST", "METHODS", 1)
{
    Method (DIFF, 2) { Return (Arg0 - Arg1) }
}

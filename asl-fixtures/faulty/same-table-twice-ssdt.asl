// Counts how often it is loaded.
DefinitionBlock ("", "SSDT", 2, "TEST", "FAULTY", 1)
{
    External (\RUNS, IntObj)

    RUNS++
}

// A board with one fan. The fan's code has two faults, which README.md tracks down.
DefinitionBlock ("", "DSDT", 2, "SAMPLE", "FAN", 1)
{
    Scope (\_SB)
    {
        Include ("fan.asl")
    }
}

// LAnd and LOr always evaluate both operands.
// expect: \MAIN => 2
DefinitionBlock ("", "DSDT", 2, "TEST", "LOGIC", 1)
{
    Method (MAIN)
    {
        Local0 = 0
        If (Zero && Local0++) { Return (0xBAD) }
        If (One || Local0++) { Return (Local0) }
        Return (0xBAD)
    }
}

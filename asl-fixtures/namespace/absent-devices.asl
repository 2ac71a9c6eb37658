// An absent device gets no _INI. Its children get theirs only if it is functioning.
// expect: \SEEN => 0x08
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Name (SEEN, 0)

    Device (\_SB.GONE)
    {
        Name (_ADR, 0)
        Name (_STA, 0)
        Method (_INI) { SEEN |= 1 }
        Device (KID)
        {
            Name (_ADR, 0)
            Method (_INI) { SEEN |= 2 }
        }
    }

    Device (\_SB.FUNC)
    {
        Name (_ADR, 1)
        Name (_STA, 8)
        Method (_INI) { SEEN |= 4 }
        Device (KID)
        {
            Name (_ADR, 0)
            Method (_INI) { SEEN |= 8 }
        }
    }
}

// A failing _STA, _INI or _REG is recorded, and the walk goes on.
// diagnostics: AE_AML_DIVIDE_BY_ZERO, AE_NOT_FOUND, AE_AML_PACKAGE_LIMIT
// expect: \SEEN => 3
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (\NONE, IntObj)
    Name (SEEN, 0)
    Name (NIL, 0)
    Name (LIST, Package () { 0 })

    Device (\_SB.BSTA)
    {
        Name (_ADR, 0)
        Method (_STA) { Return (15 / NIL) }
        Method (_INI) { NIL = 0 }
    }

    Device (\_SB.BINI)
    {
        Name (_ADR, 1)
        Method (_INI) { NIL = NONE }
    }

    Device (\_SB.BREG)
    {
        Name (_ADR, 2)
        OperationRegion (ERAM, EmbeddedControl, 0, 1)
        Method (_REG, 2) { LIST[Arg0] = Arg1 }
    }

    Device (\_SB.GOOD)
    {
        Name (_ADR, 3)
        OperationRegion (ERAM, EmbeddedControl, 1, 1)
        Method (_INI) { SEEN |= 1 }
        Method (_REG, 2) { SEEN |= 2 }
    }
}

// A statement that fails outside any method is skipped, and the load goes on in the right scope.
// diagnostics: AE_AML_DIVIDE_BY_ZERO, AE_NOT_FOUND
// expect: \NUM => 1
// expect: \_SB.DEV0.NEXT => 2
// expect: \_SB.AFTR => 3
// expect: \LAST => 4
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (\NONE, IntObj)
    Name (NUM, 1)
    Name (NIL, 0)

    Scope (\_SB)
    {
        Device (DEV0)
        {
            Name (_ADR, 0)
            NUM = 8 / NIL
            Name (NEXT, 2)
        }
        NUM = NONE + 1
        Name (AFTR, 3)
    }
    Name (LAST, 4)
}

// Of two declarations at load, the first stays and the second's body is skipped.
// patch: 4E 55 4D 32 => 4E 55 4D 31
// patch: 44 45 56 32 => 44 45 56 31
// diagnostics: AE_ALREADY_EXISTS, AE_ALREADY_EXISTS
// expect: \NUM1 => 1
// expect: \DEV1._ADR => 1
// expect: \DEV1.LOST => AE_NOT_FOUND
// expect: \LAST => 3
//
// The patches rename NUM2 to NUM1, and DEV2 to DEV1.
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (NUM1, 1)
    Name (NUM2, 2)

    Device (DEV1) { Name (_ADR, 1) }
    Device (DEV2)
    {
        Name (_ADR, 2)
        Name (LOST, 2)
    }
    Name (LAST, 3)
}

// DerefOf a RefOf reads the object as it is now.
// expect: \NAMD => 2
// expect: \LOCL => "new"
// expect: \DEVC => \_SB.DEV0
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Name (NUM, 1)
    Device (\_SB.DEV0) { Name (_ADR, 0) }

    Method (NAMD)
    {
        Local0 = RefOf (NUM)
        NUM = 2
        Return (DerefOf (Local0))
    }

    Method (LOCL)
    {
        Local0 = "old"
        Local1 = RefOf (Local0)
        Local0 = "new"
        Return (DerefOf (Local1))
    }

    Method (DEVC) { Return (RefOf (\_SB.DEV0)) }
}

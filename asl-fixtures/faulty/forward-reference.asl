// A package may name an object that is declared later, even in a later table. Its own scope is searched.
// with: forward-reference-ssdt
// expect: \_SB.DEV0.LIST => Package {\_SB.DEV0.SOON, \_SB.LATE, 5}
// expect: \MAIN => 5
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (\_SB.LATE, DeviceObj)
    Name (NUM, 0xBAD)

    Device (\_SB.DEV0)
    {
        Name (_ADR, 0)
        Name (LIST, Package () { SOON, LATE, NUM })
        Device (SOON) { Name (_ADR, 0) }
    }
    Name (\_SB.DEV0.NUM, 5)

    Method (MAIN) { Return (DerefOf (\_SB.DEV0.LIST[2])) }
}

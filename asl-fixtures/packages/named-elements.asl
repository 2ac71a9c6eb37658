// An element that names data gives the data. One that names a device or a method gives a reference.
// expect: \DATA => Package {5, "text", Package {6}, \_SB.DEV0, \FUNC}
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Name (NUM, 5)
    Name (TEXT, "text")
    Name (LIST, Package () { 6 })
    Device (\_SB.DEV0) { Name (_ADR, 0) }
    Method (FUNC) { Return (7) }

    Name (DATA, Package () { NUM, TEXT, LIST, \_SB.DEV0, FUNC })
}

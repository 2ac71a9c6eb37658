// A package with more elements than its declared count is cut to the count.
// patch: 03 0A 11 => 02 0A 11
// patch: 03 0A 44 => 01 0A 44
// expect: \LIST => Package {0x11, 0x22}
// expect: \MAIN => Package {0x44}
//
// The patches lower the counts to 2 and 1.
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    Name (LIST, Package (3) { 0x11, 0x22, 0x33 })

    Method (MAIN) { Return (Package (3) { 0x44, 0x55, 0x66 }) }
}

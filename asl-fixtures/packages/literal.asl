// A package holds any data, and elements past its initialiser are empty.
// expect: \DATA => Package {1, "a", Buffer {2}, Package {3, Package {}}, null}
// expect: \SIZE => 5
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Name (DATA, Package (5) { 1, "a", Buffer () { 2 }, Package () { 3, Package (0) {} } })

    Method (SIZE) { Return (SizeOf (DATA)) }
}

// A name in a package stands for its object in ACPICA, and is a path string in Windows.
// expect: \TYPE => 1
// windows: 2
// expect: \READ => 7
// windows: "NUM_"
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (NUM, 7)
    Name (PKG, Package () { NUM })

    Method (TYPE) { Return (ObjectType (PKG[0])) }
    Method (READ) { Return (DerefOf (PKG[0])) }
}

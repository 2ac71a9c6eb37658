// A store through Index replaces the element, whatever its type was.
// expect: \GET(0) => 1
// expect: \GET(3) => AE_AML_PACKAGE_LIMIT
// expect: \GET(2) => AE_AML_UNINITIALIZED_ELEMENT
// expect: \PUT(0, "text") => Package {"text", Package {2}, null}
// expect: \PUT(2, Buffer {3}) => Package {"text", Package {2}, Buffer {3}}
// expect: \DEEP(9) => Package {"text", Package {9}, Buffer {3}}
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Name (DATA, Package (3) { 1, Package () { 2 } })

    Method (GET, 1) { Return (DerefOf (DATA[Arg0])) }
    Method (PUT, 2)
    {
        DATA[Arg0] = Arg1
        Return (DATA)
    }
    Method (DEEP, 1)
    {
        Store (Arg0, Index (DerefOf (DATA[1]), 0))
        Return (DATA)
    }
}

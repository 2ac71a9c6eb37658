// VarPackage takes its count from an expression.
// expect: \MAKE(3) => Package {7, 8, null}
// expect: \SIZE(300) => 300
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Method (MAKE, 1) { Return (Package (Arg0) { 7, 8 }) }
    Method (SIZE, 1)
    {
        Local0 = MAKE (Arg0)
        Return (SizeOf (Local0))
    }
}

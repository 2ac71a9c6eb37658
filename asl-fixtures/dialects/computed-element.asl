// ACPICA refuses an expression as an element of a package, once it has worked it out. A size may be an expression.
// expect: \ELEM => AE_SUPPORT
// windows: 250
// expect: \SIZE => 26
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Name (TEMP, 25)
    Method (ELEM)
    {
        Local0 = Package () { 1, TEMP * 10 }
        Return (DerefOf (Local0 [1]))
    }
    Method (SIZE)
    {
        Local0 = Package () { Buffer (TEMP + 1) {} }
        Return (SizeOf (DerefOf (Local0 [0])))
    }
}

// A store through RefOf of a local or an argument replaces it, whatever its type.
// expect: \LOCL(1, "text") => "text"
// expect: \LOCL(Package {1}, 2) => 2
// expect: \ARGU("text", Package {3}) => Package {3}
// expect: \ARGU(Buffer {1, 2}, 4) => 4
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Method (LOCL, 2)
    {
        Local0 = Arg0
        Store (Arg1, RefOf (Local0))
        Return (Local0)
    }

    Method (ARGU, 2)
    {
        Store (Arg1, RefOf (Arg0))
        Return (Arg0)
    }
}

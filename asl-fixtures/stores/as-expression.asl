// A store, or an operator with a target, also gives the value.
// expect: \MAIN => Package {5, 12, 12}
// expect: \SHOW => 3
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Method (MAIN)
    {
        Local0 = Package (3) {}
        Store (Add (Store (5, Local1), 7, Local2), Local3)
        Local0[0] = Local1
        Local0[1] = Local2
        Local0[2] = Local3
        Return (Local0)
    }

    Method (SHOW) { Return (Store (3, Debug)) }
}

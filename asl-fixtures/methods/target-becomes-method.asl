// A target whose name has become a method is a call, also in code that has run before.
// expect: \SET(1) => 0
// expect: \SLOT => 1
// expect: \SWAP => 8
// expect: \SET(2) => 2
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Name (SLOT, 0)
    Name (REAL, 0)

    Method (FIND) { Return (RefOf (REAL)) }

    Method (SET, 1)
    {
        SLOT = Arg0
        Return (REAL)
    }

    Method (SWAP)
    {
        CopyObject (DerefOf (RefOf (FIND)), SLOT)
        Return (ObjectType (SLOT))
    }
}

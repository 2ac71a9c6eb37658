// An element that names a device, region or method gives that object, even once CopyObject has replaced it.
// expect: \TYPS => Package {6, 10, 8}
// expect: \SWAP(1) => 1
// expect: \TYPS => Package {1, 1, 1}
// expect: \COPY => Package {1, 2}
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "PACKAGES", 1)
{
    Device (DEV0) { Name (_ADR, 0) }
    OperationRegion (RAM, SystemMemory, 0x1000, 4)
    Method (FUNC) { Return (5) }
    Name (PKG, Package () { DEV0, RAM, FUNC })

    Method (TYPE, 1) { Return (ObjectType (Arg0)) }

    Method (TYPS)
    {
        Local0 = Package (3) {}
        For (Local1 = 0, Local1 < 3, Local1++) { Local0[Local1] = TYPE (DerefOf (PKG[Local1])) }
        Return (Local0)
    }

    Method (SWAP, 1)
    {
        CopyObject (Arg0, DEV0)
        CopyObject (Arg0, RAM)
        CopyObject (Arg0, FUNC)
        Return (DerefOf (PKG[0]))
    }

    // A copy of the package goes on naming the object.
    Method (COPY)
    {
        Local0 = PKG
        Local1 = Package (2) {}
        Local1[0] = TYPE (DerefOf (Local0[0]))
        CopyObject ("text", DEV0)
        Local1[1] = TYPE (DerefOf (Local0[0]))
        Return (Local1)
    }
}

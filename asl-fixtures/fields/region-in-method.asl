// A region that a method declares runs the _REG beside it. That of a DataTableRegion is told space 0x7E.
// expect: \RAM => Package {0, 1}
// expect: \TABL => Package {0x7E, 1}
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    Name (SEEN, Package () { 0xFF, 0xFF })

    Method (NOTE, 2)
    {
        SEEN[0] = Arg0
        SEEN[1] = Arg1
    }

    Method (RAM, 0, Serialized)
    {
        Method (_REG, 2) { NOTE (Arg0, Arg1) }
        OperationRegion (TEMP, SystemMemory, 0x1000, 4)
        Local0 = SEEN
        Return (Local0)
    }

    Method (TABL, 0, Serialized)
    {
        Method (_REG, 2) { NOTE (Arg0, Arg1) }
        DataTableRegion (TEMP, "DSDT", "", "")
        Local0 = SEEN
        Return (Local0)
    }
}

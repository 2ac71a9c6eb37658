// A field wider than an integer reads as a Buffer, and a short value is padded with zeros.
// options: {"fill": 255}
// expect: \MAIN(Buffer {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}) => Buffer {1, 2, 3, 4, 5, 6, 7, 8, 9}
// expect: \MAIN("AB") => Buffer {0x41, 0x42, 0, 0, 0, 0, 0, 0, 0}
// expect: \MAIN(Ones) => Buffer {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0}
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    OperationRegion (RAM, SystemMemory, 0x1000, 12)
    Field (RAM, DWordAcc, Lock, Preserve) { , 3, WIDE, 72 }

    Method (MAIN, 1)
    {
        WIDE = Arg0
        Return (WIDE)
    }
}

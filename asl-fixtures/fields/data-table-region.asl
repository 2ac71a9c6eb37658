// A DataTableRegion reads the bytes of an installed table.
// expect: \SIGN => 0x54445344
// expect: \OEM => "TEST"
DefinitionBlock ("", "DSDT", 2, "TEST", "FIELDS", 1)
{
    DataTableRegion (SELF, "DSDT", "", "")
    Field (SELF, ByteAcc, NoLock, Preserve) { SIGN, 32, Offset (10), OEMI, 32 }

    Method (OEM) { Return (ToString (OEMI)) }
}

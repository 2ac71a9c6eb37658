// LoadTable loads an installed table under the root given, then sets the parameter. No match gives zero.
// with: oem-table
// expect: \MAIN("OTHER") => 0
// expect: \_SB.DEV0.NUM => AE_NOT_FOUND
// expect: \MAIN("EXTRA") => Ones
// expect: \_SB.DEV0.NUM => 0x2A
// expect: \PARM => 7
DefinitionBlock ("", "DSDT", 2, "TEST", "LOAD", 1)
{
    Name (PARM, 0)
    Device (\_SB.DEV0) { Name (_ADR, 0) }

    Method (MAIN, 1) { Return (LoadTable ("OEM1", "TEST", Arg0, "\\_SB.DEV0", "\\PARM", 7)) }
}

// Since ACPI 6.4 a load gives a boolean, not a handle, so Unload refuses it and the table stays.
// with: oem-table
// expect: \MAIN => AE_AML_OPERAND_TYPE
// expect: \NUM => 0x2A
DefinitionBlock ("", "DSDT", 2, "TEST", "LOAD", 1)
{
    Method (MAIN)
    {
        Local0 = LoadTable ("OEM1", "TEST", "EXTRA", "\\")
        Unload (Local0)
    }
}

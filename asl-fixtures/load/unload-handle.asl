// With loadHandle, a load gives a handle as before ACPI 6.4, and Unload removes the table's objects, once.
// options: {"loadHandle": true}
// with: oem-table
// expect: \OPEN => 15
// expect: \NUM => 0x2A
// expect: \SHUT => 1
// expect: \NUM => AE_NOT_FOUND
// expect: \SHUT => AE_AML_OPERAND_TYPE
// expect: \OPEN => 15
// expect: \NUM => 0x2A
//
// These are the results of ACPICA 20200925.
DefinitionBlock ("", "DSDT", 2, "TEST", "LOAD", 1)
{
    Name (HNDL, 0)

    Method (OPEN)
    {
        CopyObject (LoadTable ("OEM1", "TEST", "EXTRA", "\\"), HNDL)
        Return (ObjectType (HNDL))
    }

    Method (SHUT)
    {
        Unload (HNDL)
        Return (1)
    }
}

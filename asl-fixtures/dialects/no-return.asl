// A method with no Return gives its last value in ACPICA. Windows gives nothing, which a local can hold.
// expect: \LAST(4) => 5
// windows: nothing
// expect: \TYPE => 1
// windows: 0
// expect: \USE => 10
// windows: AE_AML_NO_RETURN_VALUE
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "DIALECTS", 1)
{
    Method (LAST, 1) { Local0 = Arg0 + 1 }
    Method (USE) { Return (LAST (4) * 2) }

    Method (TYPE)
    {
        Local0 = "text"
        Local0 = LAST (4)
        Return (ObjectType (Local0))
    }
}

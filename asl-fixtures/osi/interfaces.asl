// _OSI is true for the Windows releases, and false for anything unknown.
// expect: \MAIN("Windows 2000") => Ones
// expect: \MAIN("Windows 2022") => Ones
// expect: \MAIN("Extended Address Space Descriptor") => Ones
// expect: \MAIN("windows 2022") => 0
// expect: \MAIN("Linux") => 0
// expect: \MAIN("Darwin") => 0
// expect: \MAIN(1) => AE_TYPE
DefinitionBlock ("", "DSDT", 2, "TEST", "OSI", 1)
{
    Method (MAIN, 1) { Return (_OSI (Arg0)) }
}

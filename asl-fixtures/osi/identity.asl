// _OS and _REV answer as Windows does.
// expect: \NAM => "Microsoft Windows NT"
// expect: \REV => 2
DefinitionBlock ("", "DSDT", 2, "TEST", "OSI", 1)
{
    Method (NAM) { Return (_OS) }
    Method (REV) { Return (_REV) }
}

// CopyObject replaces a named object, type and all.
// expect: \MAIN("text") => nothing
// expect: \DATA => "text"
// expect: \MAIN(Package {1, 2}) => nothing
// expect: \DATA => Package {1, 2}
// options: {"strict": true}
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (DATA, 0)

    Method (MAIN, 1) { CopyObject (Arg0, DATA) }
}

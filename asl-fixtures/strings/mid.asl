// Mid cuts a string or a buffer, and stops at its end.
// expect: \MAIN("abcdef", 1, 3) => "bcd"
// expect: \MAIN("abcdef", 4, 100) => "ef"
// expect: \MAIN("abcdef", 6, 1) => ""
// expect: \MAIN(Buffer {1, 2, 3}, 1, 5) => Buffer {2, 3}
// expect: \MAIN(Buffer {1, 2, 3}, 9, 1) => Buffer {}
DefinitionBlock ("", "DSDT", 2, "TEST", "STRINGS", 1)
{
    Method (MAIN, 3) { Return (Mid (Arg0, Arg1, Arg2)) }
}

// Concatenate turns whatever follows a string into text.
// expect: \MAIN("ab", "cd") => "abcd"
// expect: \MAIN("n=", 0x1A) => "n=000000000000001A"
// expect: \MAIN("b=", Buffer {1, 0xAB}) => "b=0x01 0xAB"
// expect: \MAIN("p=", Package {1}) => "p=[Package Object]"
DefinitionBlock ("", "DSDT", 2, "TEST", "STRINGS", 1)
{
    Method (MAIN, 2) { Return (Concatenate (Arg0, Arg1)) }
}

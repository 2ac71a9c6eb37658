// Index reads and writes one character of a string. The NUL is out of reach.
// expect: \SIZE => 3
// expect: \GET(1) => 0x62
// expect: \GET(3) => AE_AML_STRING_LIMIT
// expect: \PUT(0, 0x58) => "Xbc"
DefinitionBlock ("", "DSDT", 2, "TEST", "STRINGS", 1)
{
    Name (TEXT, "abc")

    Method (SIZE) { Return (SizeOf (TEXT)) }
    Method (GET, 1) { Return (DerefOf (TEXT[Arg0])) }
    Method (PUT, 2)
    {
        TEXT[Arg0] = Arg1
        Return (TEXT)
    }
}

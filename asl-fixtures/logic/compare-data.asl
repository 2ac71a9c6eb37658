// Strings and buffers compare by content, then by length. The second operand takes the type of the first.
// expect: \MAIN("abc", "abc") => "equal"
// expect: \MAIN("ab", "abc") => "less"
// expect: \MAIN("b", "abc") => "greater"
// expect: \MAIN(Buffer {1, 0}, Buffer {1}) => "greater"
// expect: \MAIN(Buffer {1, 9}, Buffer {0x80}) => "less"
// expect: \MAIN(0x1A, "1A") => "equal"
// expect: \MAIN("1A", 0x1A) => "greater"
// expect: \MAIN(1, Buffer {1}) => "equal"
// expect: \MAIN(Buffer {1}, 1) => "less"
// expect: \MAIN(Package {1}, 1) => AE_AML_OPERAND_TYPE
DefinitionBlock ("", "DSDT", 2, "TEST", "LOGIC", 1)
{
    Method (MAIN, 2)
    {
        If (Arg0 == Arg1) { Return ("equal") }
        If (Arg0 < Arg1) { Return ("less") }
        If (Arg0 > Arg1) { Return ("greater") }
        Return ("unordered")
    }
}

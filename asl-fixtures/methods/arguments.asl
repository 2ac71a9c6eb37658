// A method has seven arguments and eight locals of its own.
// expect: \MAIN => 0x12345678
// expect: \KEEP => 0x12
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    Method (JOIN, 7)
    {
        Local0 = Arg0
        Local1 = Local0 << 4 | Arg1
        Local2 = Local1 << 4 | Arg2
        Local3 = Local2 << 4 | Arg3
        Local4 = Local3 << 4 | Arg4
        Local5 = Local4 << 4 | Arg5
        Local6 = Local5 << 4 | Arg6
        Local7 = Local6 << 4 | 8
        Return (Local7)
    }
    Method (MAIN) { Return (JOIN (1, 2, 3, 4, 5, 6, 7)) }

    Method (WIPE, 1)
    {
        Arg0 = 0
        Local1 = 0
        Return (Local1)
    }
    Method (KEEP)
    {
        Local0 = 0x10
        Local1 = 0x02
        WIPE (Local0)
        Return (Local0 | Local1)
    }
}

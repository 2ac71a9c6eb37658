// While tests before each pass. Break and Continue act on the innermost loop.
// expect: \SUM(0) => 0
// expect: \SUM(100) => 5050
// expect: \NEST => 12
DefinitionBlock ("", "DSDT", 2, "TEST", "CONTROL", 1)
{
    Method (SUM, 1)
    {
        Local0 = 0
        While (Arg0)
        {
            Local0 += Arg0
            Arg0--
        }
        Return (Local0)
    }

    // Adds 1 and 3, three times.
    Method (NEST)
    {
        Local0 = 0
        For (Local1 = 0, Local1 < 3, Local1++)
        {
            Local2 = 0
            While (One)
            {
                Local2++
                If (Local2 == 2) { Continue }
                If (Local2 == 4) { Break }
                Local0 += Local2
            }
        }
        Return (Local0)
    }
}

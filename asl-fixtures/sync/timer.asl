// Timer counts in 100 ns. It advances with Sleep, with Stall, and as code runs.
// expect: \SLEP => Ones
// expect: \STAL => Ones
// expect: \SPIN => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "SYNC", 1)
{
    Method (SLEP)
    {
        Local0 = Timer
        Sleep (20)
        Return (Timer - Local0 >= 200000)
    }

    Method (STAL)
    {
        Local0 = Timer
        Stall (50)
        Return (Timer - Local0 >= 500)
    }

    Method (SPIN)
    {
        Local0 = Timer + 10000
        While (Timer < Local0) {}
        Return (1)
    }
}

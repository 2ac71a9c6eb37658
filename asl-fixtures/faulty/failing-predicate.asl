// An If or a While whose predicate fails at load is skipped whole, Else included.
// diagnostics: AE_NOT_FOUND, AE_NOT_FOUND
// expect: \SEEN => 0
// expect: \LAST => 1
DefinitionBlock ("", "DSDT", 2, "TEST", "FAULTY", 1)
{
    External (\NONE, IntObj)
    Name (SEEN, 0)

    If (NONE) { SEEN |= 1 }
    Else { SEEN |= 2 }

    While (NONE)
    {
        SEEN |= 4
        Break
    }
    Name (LAST, 1)
}

// Code outside any method runs in order with the declarations around it.
// expect: \INIF => 2
// expect: \INEL => AE_NOT_FOUND
// expect: \SEEN => Package {Ones, 0}
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "MODULELE", 1)
{
    Name (FLAG, 1)
    Name (SEEN, Package (2) {})

    If (FLAG) { Name (INIF, 2) }
    Else { Name (\INEL, 2) }

    SEEN[0] = CondRefOf (INIF)
    SEEN[1] = CondRefOf (LAST)
    Name (LAST, 3)
}

// A call takes as many arguments as the method's definition says, whatever External claimed.
// with: definition-decides-arguments-ssdt
// patch: 15 5C 44 49 46 46 08 02 => 15 5C 44 49 46 46 08 00
// expect: \MAIN => 5
//
// The patch makes the External claim no arguments.
DefinitionBlock ("", "DSDT", 2, "TEST", "METHODS", 1)
{
    External (\DIFF, MethodObj, IntObj, { IntObj, IntObj })

    Method (MAIN) { Return (DIFF (8, 3)) }
}

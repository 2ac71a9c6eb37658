// A store to a target that evaluates to Zero, One or Ones is ignored, with a diagnostic.
// patch: 4E 55 4D 5F A4 0A 07 => 4E 49 4C 5F A4 0A 07
// patch: 4E 55 4D 5F A4 0A 08 => 55 4E 49 54 A4 0A 08
// patch: 4E 55 4D 5F A4 0A 09 => 41 4C 4C 5F A4 0A 09
// patch: 4E 55 4D 5F A4 0A 0A => 54 57 4F 5F A4 0A 0A
// expect: \TO0 => 7
// reports: AE_AML_OPERAND_TYPE
// expect: \TO1 => 8
// reports: AE_AML_OPERAND_TYPE
// expect: \TOFF => 9
// reports: AE_AML_OPERAND_TYPE
// expect: \TO2 => AE_AML_OPERAND_TYPE
//
// The patches turn the target NUM into calls of the four methods, in order.
DefinitionBlock ("", "DSDT", 2, "TEST", "STORES", 1)
{
    Name (NUM, 0)

    Method (NIL) { Return (Zero) }
    Method (UNIT) { Return (One) }
    Method (ALL) { Return (Ones) }
    Method (TWO) { Return (2) }

    Method (TO0) { NUM = 5; Return (7) }
    Method (TO1) { NUM = 5; Return (8) }
    Method (TOFF) { NUM = 5; Return (9) }
    Method (TO2) { NUM = 5; Return (10) }
}

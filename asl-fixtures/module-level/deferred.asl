// Deferred If, Else and While blocks run after the table's declarations, in order, each in its own scope.
// options: {"moduleLevelCode": "deferred"}
// expect: \LOG => 0x123
// expect: \DEV0.SEEN => 7
// iasl: -f
//
// Neither peer has this mode. In place, LATE would not exist yet.
DefinitionBlock ("", "DSDT", 2, "TEST", "MODULELE", 1)
{
    Name (LOG, 0)

    If (CondRefOf (LATE)) { LOG = 1 } Else { LOG = 9 }

    Device (DEV0)
    {
        Name (_ADR, 0)
        If (LATE == 0) { LOG = 9 }
        Else
        {
            Name (SEEN, 7)
            LOG = (LOG << 4) | 2
        }
    }

    While (LOG < 0x100) { LOG = (LOG << 4) | 3 }

    Name (LATE, 1)
}

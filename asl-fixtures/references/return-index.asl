// Return of an Index gives the reference, not the element.
// expect: \READ => 2
// expect: \LATE => 9
// expect: \BYTE => 4
DefinitionBlock ("", "DSDT", 2, "TEST", "REFERENC", 1)
{
    Name (PKG, Package () { 1, 2 })
    Name (BUF, Buffer () { 3, 4 })

    Method (LAST, 1) { Return (Index (Arg0, 1)) }
    Method (READ) { Return (DerefOf (LAST (PKG))) }
    Method (BYTE) { Return (DerefOf (LAST (BUF))) }

    Method (LATE)
    {
        Local0 = LAST (PKG)
        PKG[1] = 9
        Return (DerefOf (Local0))
    }
}

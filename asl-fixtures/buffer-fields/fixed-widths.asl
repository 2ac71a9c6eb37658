// The fixed-width buffer fields read and write little-endian bits of their buffer.
// expect: \READ => Package {1, 0x22, 0x3322, 0x55443322, 0x9988776655443322}
// expect: \WRIT => Buffer {0x01, 0x34, 0x12, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99}
DefinitionBlock ("", "DSDT", 2, "TEST", "BUFFERFI", 1)
{
    Name (DATA, Buffer () { 0x11, 0x22, 0x33, 0x44, 0x55, 0x66, 0x77, 0x88, 0x99 })
    CreateBitField (DATA, 4, BIT4)
    CreateByteField (DATA, 1, BYTE)
    CreateWordField (DATA, 1, WORD)
    CreateDWordField (DATA, 1, DWRD)
    CreateQWordField (DATA, 1, QWRD)

    Method (READ)
    {
        Local0 = Package (5) {}
        Local0[0] = BIT4
        Local0[1] = BYTE
        Local0[2] = WORD
        Local0[3] = DWRD
        Local0[4] = QWRD
        Return (Local0)
    }

    Method (WRIT)
    {
        BIT4 = 2
        WORD = 0xFF1234
        Return (DATA)
    }
}

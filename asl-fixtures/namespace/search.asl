// A lone name is sought from the current scope upwards. A path is taken as it stands.
// expect: \_SB.DEV0.NEAR => "device"
// expect: \_SB.DEV0.UP => "bus"
// expect: \_SB.DEV0.TOP => "root"
// expect: \_SB.DEV0.FAR => "only in the root"
// expect: \_SB.DEV0.DOTS => AE_NOT_FOUND
// iasl: -f
DefinitionBlock ("", "DSDT", 2, "TEST", "NAMESPAC", 1)
{
    Name (WHO, "root")
    Name (ONLY, "only in the root")
    Device (DEV1) { Name (_ADR, 1) }

    Scope (\_SB)
    {
        Name (WHO, "bus")
        Device (DEV0)
        {
            Name (_ADR, 0)
            Name (WHO, "device")

            // A method is itself a scope, so it takes two carets to leave the device.
            Method (NEAR) { Return (WHO) }
            Method (UP) { Return (^^WHO) }
            Method (TOP) { Return (\WHO) }
            Method (FAR) { Return (ONLY) }
            Method (DOTS) { Return (DEV1._ADR) }
        }
    }
}

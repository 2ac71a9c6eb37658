import { folderWith } from '../frontends/cli/support.js';

const MAIN = `DefinitionBlock ("", "DSDT", 2, "TEST", "LINES", 1)
{
    Device (ONE1) {
        Include ("parts/twice.asl")
    }
    Device (TWO2) {
        Include ("parts/twice.asl")
    }
    Method (MAIN, 1)
    {
        // Both devices count.
        Local0 = \\ONE1.BUMP (1)
        Local0 += \\TWO2.BUMP (2)
        If (Arg0 == 1) { Local0++ } ElseIf (Arg0 == 2) { Local0-- }
#ifdef EXTRA
        Local0 += 100
#endif
        Return (Local0)
    }
}
`;

const TWICE = `Name (SUM, 0)
Method (BUMP, 1)
{
\tSUM += Arg0 // Keep the \x1b[1mtotal.
    If (SUM > 9)
    {
        SUM = 0
    }
    Return (SUM)
}
`.replaceAll('\n', '\r\n');

/** A folder with `main.asl`, which includes `parts/twice.asl` twice. */
export const sourceProject = () => folderWith({ 'main.asl': MAIN, 'parts/twice.asl': TWICE });

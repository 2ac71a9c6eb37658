import { expect, test } from 'vitest';
import { findReferences } from '../../../src/index.js';
import { asl } from '../../support/asl.js';
import { bootSample } from '../../support/fixtures.js';
import { records, run } from './support.js';

test('refs --json prints the records of the library', () => {
  const { stdout } = run(['refs', '--sample', '--path', '_TZ.C2DK', '--json']);
  expect(records(stdout)).toEqual(findReferences(bootSample(), '\\_TZ.C2DK'));
  expect(stdout).toContain('"kind":"call"');
});

test('refs suggests a path for a name that no table knows', () => {
  const { status, stderr } = run(['refs', '--sample', '--path', 'C2DK']);
  expect(status).toBe(2);
  expect(stderr).toContain('Did you mean \\_TZ.C2DK?');
});

test('the REPL searches from its scope, and shows each statement', () => {
  const { stdout } = run(['--sample'], { input: 'cd \\_TZ.TZ0\nrefs C2DK --callers\nrefs ec 2\n' });
  expect(stdout).toMatch(/in \\_TZ\.TZ0\._TMP at SSDT1\S+\n +Return \(C2DK/);
  expect(stdout).toContain('Callers');
  expect(stdout).toContain('(as \\_SB.');
});

test("refs points from a controller's register to its memory window, and to no other memory", () => {
  const input = asl`DefinitionBlock ("", "DSDT", 2, "TEST", "WINDOW", 1) {
    OperationRegion (NVS, SystemMemory, 0x1000, 0x100)
    Field (NVS, ByteAcc, NoLock, Preserve) { BASE, 32, Offset (0x11), FAR, 8 }
    Device (EC0) {
      Name (_HID, EisaId ("PNP0C09"))
      OperationRegion (VIEW, SystemMemory, 0xFE100800, 0x100)
      Field (VIEW, ByteAcc, NoLock, Preserve) { Offset (0x10), TEMP, 8, TACH, 8 }
      OperationRegion (MOVE, SystemMemory, BASE + 0x400, 0x100)
      Field (MOVE, ByteAcc, NoLock, Preserve) { Offset (0x10), BOTH, 16 }
    }
  }`;
  const { stderr } = run(['refs', '-', '--space', 'ec', '--address', '0x11'], { input });
  expect(stderr.match(/^note: .*/gm)).toEqual([
    expect.stringMatching(/VIEW .* has \\EC0.TACH; ask with --space memory --address 0xFE100811$/),
    expect.stringMatching(/MOVE .* has \\EC0.BOTH; ask by path$/),
  ]);
});

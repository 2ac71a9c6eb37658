import { expect, test } from 'vitest';
import { findReferences } from '../../../src/index.js';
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

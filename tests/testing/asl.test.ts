import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { asl, compileAsl, compileAslFile, loadMachine } from '../../src/testing/index.js';
import { name, table } from '../support/aml.js';

// A stand-in for iasl, so that these tests need none. The examples run the real one.
const COMPILER = `#!/bin/sh
here=$(dirname "$0"); echo run >>"$here/runs"
while [ "$1" != -p ]; do shift; done
cp "$3" "$here/seen"
line=$(grep -n BROKEN "$3" | cut -d: -f1)
[ -z "$line" ] && exec cp "$here/table" "$2"
echo "$3($line) : error 6126 - syntax error" >&2; exit 255
`;
let folder: string;
const runs = () => readFileSync(join(folder, 'runs'), 'utf8').split('\n').length - 1;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'asl-'));
  writeFileSync(join(folder, 'table'), table(name('SEEN', 7)));
  writeFileSync(join(folder, 'iasl'), COMPILER);
  chmodSync(join(folder, 'iasl'), 0o755);
  vi.stubEnv('IASL', join(folder, 'iasl'));
  vi.stubEnv('XDG_CACHE_HOME', folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

test('compiles the same text once', () => {
  const tables = [
    compileAsl('Name (A, 1)'),
    asl`Name (A, ${1})`,
    compileAsl('Name (A, 2)'),
    compileAsl('Name (A, 2)', { flags: ['-oa'] }),
  ];
  expect([runs(), loadMachine(tables[1]).evaluate('SEEN')]).toEqual([3, 7n]);
});

test('compiles a file again when what it includes has changed', () => {
  const main = join(folder, 'main.asl');
  writeFileSync(main, 'Include ("part.asi")');
  for (const part of ['one', 'one', 'two']) {
    writeFileSync(join(folder, 'part.asi'), part);
    expect(loadMachine(main).evaluate('SEEN')).toBe(7n);
  }
  expect(runs()).toBe(2);
});

test("an error points at the user's line", () => {
  const line =
    readFileSync(import.meta.filename, 'utf8')
      .split('\n')
      .indexOf('      BROKEN (here)') + 1;
  const broken = () => asl`
      Name (A, 1)
      ${'Name (B, 1)\nName (C, 1)'}
      BROKEN (here)
    `;
  expect(broken).toThrow(`asl.test.ts:${line}: syntax error\n    BROKEN (here)`);
});

test('a missing compiler or file says what to do', () => {
  expect(() => compileAsl('', { iasl: 'no-such-iasl' })).toThrow('apt-get install acpica-tools');
  expect(() => compileAslFile(join(folder, 'none.asl'))).toThrow('no such file');
});

test.each([
  ['DefinitionBlock ("", "DSDT", 2, "", "", 1) {}', false],
  ['// no DefinitionBlock (yet)\nName (A, "DefinitionBlock (")', true],
])('%j gets a DefinitionBlock: %s', (source, wrapped) => {
  compileAsl(source);
  expect(readFileSync(join(folder, 'seen'), 'utf8').trim() !== source).toBe(wrapped);
});

test.each([
  [() => compileAsl('', { cache: true }), 'cache must be'],
  [() => compileAsl('', { cache: '' }), 'cache must be'],
  [() => compileAsl('', { iasl: 5 }), 'iasl must be'],
  [() => compileAsl('', { flags: [1] }), 'a flag must be'],
  [() => asl`Name (A, ${undefined})`, 'not undefined'],
  [() => compileAslFile(folder), 'give the ASL file'],
])('%s is refused', (action, message) => {
  expect(action).toThrow(message);
});

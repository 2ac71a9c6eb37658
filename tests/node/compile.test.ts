import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, expect, test as anyTest, vi } from 'vitest';
import { compileAsl, compileAslFile, loadMachine } from '../../src/testing/index.js';
import { HAS_CPP, HAS_IASL } from '../support/asl.js';

// These are tests of compiling itself, so they need the real tools.
const test = anyTest.runIf(HAS_IASL && HAS_CPP);

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'compile-'));
  vi.stubEnv('XDG_CACHE_HOME', folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

function save(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}
const valueOf = (table) => loadMachine(table).evaluate('A');
function failure(action) {
  try {
    action();
  } catch (error) {
    return error.message;
  }
}

test.each([
  ['#includebuffer "v.asl" B\nMethod (A) { Return (DerefOf (B [9]) - 0x30) }', 'v.asl', {}],
  ['#define F "v.asl"\nInclude (F)', 'v.asl', {}],
  ['#define GET Include\nGET ("v.asl")', 'v.asl', {}],
  ['Include (F)', 'v.asl', { defines: { F: '"v.asl"' } }],
  ['Include ("sub\\\\w.asl")', 'sub/w.asl', {}],
  ['Include /* why */ (\n"v.asl")', 'v.asl', {}],
  ['#include "v.asl"', 'v.asl', {}],
  ['#define F "v.asl"\n#include F', 'v.asl', { cpp: true }],
])('%j sees a change in %s', (text, file, options) => {
  const main = save('main.asl', text);
  for (const value of [1n, 2n]) {
    save(file, `Name (A, ${value})\n`);
    expect(valueOf(compileAslFile(main, options))).toBe(value);
  }
});

test('a new file that hides an included one is seen, and plain includes are cached', () => {
  const options = { includePaths: [dirname(save('far/v.asl', 'Name (A, 1)'))] };
  const main = save('main.asl', 'Include ("v.asl")');
  expect(valueOf(compileAslFile(main, options))).toBe(1n);
  save('v.asl', 'Name (A, 2)');
  expect(valueOf(compileAslFile(main, options))).toBe(2n);
  expect(readdirSync(join(folder, 'acpi-aml'))).toHaveLength(2);
});

test('a file without a DefinitionBlock is wrapped, but a data table is not', () => {
  expect(valueOf(save('bare.asl', 'Method (A) { Return (5) } // no line break'))).toBe(5n);
  const fields = ['Signature : "WAET"', 'Table Length : 0', 'Revision : 1', 'Checksum : 0', 'Oem ID : "A"'];
  fields.push(
    'Oem Table ID : "B"',
    'Oem Revision : 1',
    'Asl Compiler ID : "INTL"',
    'Asl Compiler Revision : 1',
  );
  fields.push('Flags (decoded below) : 0', 'RTC needs no INT ack : 0', 'PM timer, one read only : 0');
  const table = compileAslFile(save('waet.asl', fields.join('\n')));
  expect(Buffer.from(table).toString('latin1', 0, 4)).toBe('WAET');
});

test.each([false, true])('a directive may be the first line, with cpp %s', (cpp) => {
  expect(valueOf(compileAsl('#define X 5\nName (A, X)', { cpp }))).toBe(5n);
  const text = '#if ON\nName (A, X)\n#else\nName (A, 0)\n#endif';
  expect(valueOf(compileAsl(text, { cpp, defines: { ON: true, X: 7 } }))).toBe(7n);
  expect(valueOf(compileAsl(text, { cpp, defines: { ON: false, X: 7 } }))).toBe(0n);
});

const MARKED = '\ufeffDefinitionBlock ("", "SSDT", 2, "", "", 1) {\r\n// é\r\nName (A, 5) }';
test.each([
  ['UTF-8', Buffer.from(MARKED)],
  ['UTF-16LE', Buffer.from(MARKED, 'utf16le')],
  ['UTF-16BE', Buffer.from(MARKED, 'utf16le').swap16()],
])('%s with a byte-order mark compiles', (_, bytes) => {
  expect(valueOf(save('marked.asl', bytes))).toBe(5n);
});

test('a string may start with a byte-order mark', () => {
  expect(valueOf(compileAsl('\ufeffName (A, 5)'))).toBe(5n);
});

test('an error is given once, at its line', () => {
  const message = failure(() => compileAsl('Name (A, X)\nName (B 2)', { defines: { X: 1 } }));
  expect(message.match(/the ASL:\d+: syntax error/g)).toEqual(['the ASL:2: syntax error']);
  const twice = save(
    'twice',
    '#!/bin/sh\necho "a.asl(3) : error 6126 - bad"; echo "a.asl(3) : error 6126 - bad"',
  );
  chmodSync(twice, 0o755);
  expect(failure(() => compileAsl('', { iasl: twice }))).toMatch(/compile:\na.asl:3: bad$/);
});

test.each(['#include "none.h"', '#error stop'])("iasl's preprocessor reports %s at its line", (directive) => {
  const message = failure(() => compileAsl(`Name (A, 1)\n${directive}\nName (B, 1)`));
  expect(message).toMatch(new RegExp(`the ASL:2: .*\n    ${directive}`));
});

test('a macro that the board should define is named', () => {
  expect(() => compileAsl('Name (_GPE, EC_SCI_GPI)', { cpp: true })).toThrow('if EC_SCI_GPI is a macro');
});

test("after cpp, errors point at the user's file and line", () => {
  const header = save('inc/a.h', `/*${'\n'.repeat(20)}*/\n#ifdef BAD\nName (B 2)\n#endif\n`);
  const main = save(
    'main.asl',
    '#include <a.h>\n\nMethod (A) {\n Return (NONE) }\n#if STOP\n#error no\n#endif',
  );
  const options = { cpp: true, includePaths: [dirname(header)] };
  expect(() => compileAslFile(main, options)).toThrow(`${main}:4: Object does not exist`);
  expect(() => compileAslFile(main, { ...options, defines: { BAD: 1 } })).toThrow(
    `${header}:23: syntax error`,
  );
  expect(() => compileAslFile(main, { ...options, defines: { STOP: 1 } })).toThrow(`${main}:6: #error no`);
  expect(() => compileAslFile(main, { cpp: true })).toThrow(`${main}:1: `);
});

test('a fragment in a scope may use what another table declares', () => {
  const host = compileAsl(`Device (\\_SB.EC) { Name (_ADR, 0) Mutex (MUTX, 0) Device (SUB) { Name (_ADR, 1) }
    OperationRegion (RAM, SystemIO, 0, 4) Method (ADD2, 2) { Return (Arg0 + Arg1) } }`);
  const text = `Field (RAM, ByteAcc, NoLock, Preserve) { F, 8 }
    Scope (\\_SB.EC.SUB) { Name (N, 4) }
    Method (A) { Acquire (MUTX, 1) F = ADD2 (1, ^^EC.ADD2 (2, ^SUB.N)) Release (MUTX) Notify (SUB, 1) Return (F) }`;
  expect(loadMachine([host, compileAsl(text, { scope: '_SB.EC' })]).evaluate('_SB.EC.A')).toBe(7n);
});

test.each([
  [{ cpp: 'no-such-cpp' }, 'apt-get install cpp'],
  [{ cpp: 1 }, 'cpp must be'],
  [{ defines: { 'A B': 1 } }, "a macro's name"],
  [{ defines: { A: 'a\nb' } }, 'one line'],
  [{ includePaths: 'inc' }, 'includePaths must be'],
  [{ scope: '\\_SB' }, 'only a fragment takes a scope'],
])('%j is refused', (options, message) => {
  expect(() => compileAsl(MARKED, options)).toThrow(message);
});

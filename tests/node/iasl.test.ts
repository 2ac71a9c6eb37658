import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test as anyTest } from 'vitest';
import { IASL } from '../../src/node/iasl.js';
import { refuseMalformed } from '../../src/node/malformed.js';
import { runTool } from '../../src/node/tools.js';
import { compileAsl, compileAslFile, loadMachine } from '../../src/testing/index.js';
import { HAS_IASL } from '../support/asl.js';
import { scratchFiles } from '../support/scratch.js';

const test = anyTest.runIf(HAS_IASL);
const save = scratchFiles();
const compile = (text, options = {}) => compileAsl(text, { cache: false, ...options });
const table = (body) => `DefinitionBlock ("", "SSDT", 2, "TEST", "PLAIN", 1) { ${body} }\n`;

test('the bytes are those of plain iasl, with constants folded', () => {
  const path = save('a.asl', table('Name (_PSD, Package () { Package () { 5, 0, 0, 0xFD, 2 * 4 } })'));
  execFileSync(process.env.IASL ?? 'iasl', [path]);
  const bytes = compileAslFile(path, { cache: false });
  expect(Buffer.from(bytes)).toEqual(readFileSync(path.replace(/asl$/, 'aml')));
  expect(loadMachine(bytes).evaluate('_PSD')).toEqual([[5n, 0n, 0n, 0xfdn, 8n]]);
});

test('an expression that iasl cannot fold fails as an element of a package, as in Linux', () => {
  const machine = loadMachine(
    compile(`Name (TEMP, 25)
      Method (INFO) { Return (Package () { 1, TEMP * 10 }) }
      Method (FOLD) { Return (Package () { 1, 25 * 10 }) }`),
  );
  expect(() => machine.evaluate('INFO')).toThrow(expect.objectContaining({ code: 'AE_SUPPORT' }));
  expect(machine.evaluate('FOLD')).toEqual([1n, 250n]);
});

test('source that compiles only unoptimised still compiles, with a warning', () => {
  const warnings = [];
  const bytes = compile('\nMethod (A) { Return (1 / 0) }', { onWarning: (each) => warnings.push(each) });
  expect(() => loadMachine(bytes).evaluate('A')).toThrow('AE_AML_DIVIDE_BY_ZERO');
  expect(warnings).toEqual([{ file: 'the ASL', line: 2, id: 6014, message: expect.stringMatching(/-oa$/) }]);
});

test('warnings are given on request, also for source that is in the cache', () => {
  const path = save('a.asl', '\nMethod (A) {\n Local0 = 1 }');
  const warnings = [];
  compileAslFile(path, { cache: `${path}.cache` });
  compileAslFile(path, { cache: `${path}.cache`, onWarning: (each) => warnings.push(each) });
  expect(warnings).toMatchObject([{ file: path, line: 3, id: 3144 }]);
});

test.each([
  'Memory32Fixed (ReadWrite, 0x10000000 + 0x2000, 0x1000)',
  'Memory32Fixed (ReadWrite, 0, ShiftLeft (1, 4))',
  'IO (Decode16, 0x60 ^ 1, 0x61, 1, 1)',
  'Interrupt (ResourceConsumer, Level, ActiveHigh, Exclusive) { 32 + 1 }',
])('the line of %s is blamed for a malformed table', (descriptor) => {
  const text = `Name (A, ResourceTemplate () { /* a + b\n */ IRQNoFlags () { 1 }\n${descriptor} })
    Method (B) { Return (A [0 + 1]) }`;
  expect(() => compile(text)).toThrow(/compile:\nthe ASL:3: iasl wrote a malformed table from.*\n.*$/);
});

test.each(['\u00a0', '\x1b'])('the character %j is reported at its line', (character) => {
  expect(() => compile(`// é\nName (A,${character}1)`)).toThrow('the ASL:2: a character is not printable');
});

test('so is a line of an included file, whose macro holds the expression', () => {
  const part = save('part.asi', '\nName (A, ResourceTemplate () { IO (Decode16, PORT, 0x61, 1, 1) })\n');
  const main = save('a.asl', `#define PORT 0x60 + 1\n${table('\n#include "part.asi"\n')}`);
  expect(() => compileAslFile(main, { cache: false })).toThrow(`${part}:2: iasl wrote a malformed table`);
});

test('a Default that spoils the table is blamed, and no descriptor', () => {
  const text = `Method (A, 1, Serialized) { Switch (ToInteger (Arg0)) {
    Default { Local0 = 1 }
    Case (1) { Local0 = 2 }
    Case (2) { Local0 = 3 } } }`;
  expect(() => compile(text)).toThrow(/the ASL:2: .*put the Default after the last Case/);
});

anyTest('a malformed table of unknown cause blames nothing', () => {
  const tokens = [{ text: 'DefinitionBlock', place: { file: 'a.asl', line: 1 } }];
  expect(() => refuseMalformed(new Uint8Array(40), { tokens, texts: new Map() })).toThrow(/wrong length$/);
});

test.each([
  ['\nName (A, 1) // last', /part.asi:2: .*add a line break/],
  ['\nName (A, 1) /* open\n', /part.asi:2: .*close it/],
  ['\nInclude ("part.asi")\n', /part.asi:2: part.asi includes itself/],
])('an Include of %j, on which iasl hangs, is refused', (text, message) => {
  save('part.asi', text);
  expect(() => compileAslFile(save('a.asl', table('Include ("part.asi")')), { cache: false })).toThrow(
    message,
  );
});

test('an included file needs no last line break outside a comment', () => {
  save('part.asi', '// a /* b\nName (A, "http://a/*") /* // */');
  const bytes = compileAslFile(save('a.asl', table('Include ("part.asi")')), { cache: false });
  expect(loadMachine(bytes).evaluate('A')).toBe('http://a/*');
});

anyTest.each([
  ['for (;;);', { timeout: 50 }, 'stopped after 0.05 s'],
  ['for (;;) fs.writeSync(1, "more")', { maxBuffer: 100 }, 'stopped for too much output'],
])('a tool that runs %j is stopped', (program, limits, message) => {
  expect(() => runTool(IASL, process.execPath, ['-e', program], limits)).toThrow(message);
});

test('a file with two tables is not malformed', () => {
  expect(loadMachine(compile(table('Name (A, 1)') + table('Name (B, 2)'))).evaluate('B')).toBe(2n);
});

anyTest.each(['', ' \r\n', '\ufeff', '// later\n/* more\n*/'])('a file that holds %j is refused', (text) => {
  expect(() => loadMachine(save('empty.asl', text))).toThrow('empty.asl holds no ASL');
});

import { expect, test as anyTest } from 'vitest';
import { compileAsl, compileAslFile, loadMachine } from '../../src/testing/index.js';
import { HAS_CPP, HAS_IASL } from '../support/asl.js';
import { scratchFiles } from '../support/scratch.js';

const test = anyTest.runIf(HAS_IASL && HAS_CPP);
const save = scratchFiles();
const EDK2 = { edk2: true, cache: false };
const table = (body) => `DefinitionBlock ("", "DSDT", 2, "TEST", "EDK2", 1) { ${body} }`;
const valueOf = (text, options = {}) =>
  loadMachine(save('Dsdt.asl', text), { compiler: { ...EDK2, ...options } }).evaluate('A');

test('a header gives only its macros, and is read as C', () => {
  save('Inner.h', '#pragma pack(1)\n#ifndef __ASSEMBLER__\n#define BASE 0x9000000\n#endif\nenum { X };');
  save('Board.h', '#include "Inner.h"\ntypedef struct { unsigned Base; } INFO;');
  expect(valueOf(`#include "Board.h"\n${table('Name (A, BASE)')}`)).toBe(0x9000000n);
});

test.each(['U', 'u', 'L', 'UL', 'LL', 'ULL', 'llu'])(
  'the suffix %s goes, but not from a string',
  (suffix) => {
    const text = `#define BIG 0x10000000F${suffix}\nName (A, Package () { BIG, 10${suffix}, "1${suffix}" })`;
    expect(valueOf(text)).toEqual([0x10000000fn, 10n, `1${suffix}`]);
  },
);

test.each([
  'Include ("Sub/Outer.asi")',
  'include (\n"Sub\\\\Outer.asi" ) // why\n',
  '\n#include "Sub/Outer.asi"\n',
  '\n#include <Sub/Outer.asi>\n',
])('%j is expanded before the preprocessor runs', (include) => {
  save('Sub/Outer.asi', '#include "Near.asl"');
  save('Sub/Near.asl', '#include "Outer.asi"\nInclude ("Empty.asi") Include ("Part.asi")');
  save('Empty.asi', '');
  save('Part.asi', '\ufeff#define NEXT VALUE\r\nName (B, VALUE)');
  expect(valueOf(`#define VALUE 7\n${table(`${include} Method (A) { Return (B + NEXT) }`)}`)).toBe(14n);
});

test('a missing file is an error only where it is included', () => {
  const text = '/*\nInclude ("No.asi") */\n#if ON\nInclude ("No.asi")\n#endif\nName (A, 1)';
  expect(valueOf(text)).toBe(1n);
  expect(() => valueOf(text, { defines: { ON: 1 } })).toThrow(/Dsdt.asl:4: .*"No.asi" is not found/);
});

test("errors name the user's file and line, in an included file and after it", () => {
  save('Long.h', `${'int x;\n'.repeat(30)}#define ONE 1U`);
  const part = save('Part.asi', '#include "Long.h"\n\nMethod (B) {\n  Return (NONE + ONE) }');
  const main = save('Dsdt.asl', table('\nInclude ("Part.asi")\nMethod (A) { Return (GONE) }'));
  expect(() => compileAslFile(main, EDK2)).toThrow(`${part}:4: Object does not exist`);
  expect(() => compileAslFile(main, EDK2)).toThrow(`${main}:3: Object does not exist`);
});

test('an error at run time names the included file and its line', () => {
  save('Board.h', `${'int x;\n'.repeat(30)}#define NONE 0ULL`);
  const part = save(
    'Part.asi',
    '#include "Board.h"\nMethod (B, 1) {\n  Local0 = NONE\n  Return (Arg0 / Local0) }',
  );
  const main = save('Dsdt.asl', table('\nInclude ("Part.asi")\nMethod (A) { Return (B (1)) }'));
  expect(() => loadMachine(main, { compiler: EDK2 }).evaluate('A')).toThrow(`${part}:4`);
});

const READS_PCDS = `#define BASE FixedPcdGet64 (PcdBase)
#define IS_ON FeaturePcdGet (PcdOn)
#if IS_ON
#endif
Name (A, Package () { BASE, PcdGet8 (PcdCount), BASE })`;

test('a PCD is given by name, and overrules a forced header', () => {
  const header = save('AutoGen.h', '#define _PCD_VALUE_PcdBase 5ULL\n#define _PCD_GET_MODE_8_PcdCount 2U');
  const pcds = { 'gSpace.PcdCount': 3, PcdOn: 'TRUE' };
  expect(valueOf(READS_PCDS, { pcds, forceInclude: [header] })).toEqual([5n, 3n, 5n]);
});

test('each PCD that nothing supplies is named once, also in a condition', () => {
  const lines = [`3: nothing supplies the PCD PcdOn`, '5: .* PcdBase', '5: .* PcdCount'];
  expect(() => valueOf(READS_PCDS)).toThrow(new RegExp(`Dsdt.asl:${lines.join('\n.*Dsdt.asl:')}\ngive`));
});

test.each([{}, { cpp: true }, EDK2])('a header can be forced in with %j', (options) => {
  save('First.h', '#define VALUE 9\n');
  expect(valueOf('Name (A, VALUE)', { edk2: false, ...options, forceInclude: ['First.h'] })).toBe(9n);
});

test.each([
  [{ edk2: 1 }, 'edk2 must be'],
  [{ pcds: { PcdA: 1 } }, 'a PCD needs --edk2'],
  [{ edk2: true, pcds: { 'A B': 1 } }, "a PCD's name"],
  [{ edk2: true, pcds: { A: [] } }, 'the PCD A must be'],
  [{ forceInclude: 'a.h' }, 'forceInclude must be'],
  [{ edk2: true, forceInclude: ['none.h'] }, 'none.h'],
  [{ onWarning: true }, 'onWarning must be'],
])('%j is refused', (options, message) => {
  expect(() => compileAsl('Name (A, 1)', options)).toThrow(message);
});

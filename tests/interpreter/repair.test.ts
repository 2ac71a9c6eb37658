import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boot } from '../../src/index.js';
import { reviewResult } from '../../src/interpreter/results/review.js';
import { compiled } from '../support/asl.js';

const bytes = (...values) => Uint8Array.from(values);
const zeros = (count) => Array(count).fill(0n);
const LINK = { path: '\\LINK' };

// The name, what its method returns, and what acpiexec 20260408 gives for that.
// prettier-ignore
const CASES = [
  ['_STA', 'Buffer () { 15, 1 }', 0x10fn],
  ['_STA', 'Buffer (9) { 15 }', bytes(15, 0, 0, 0, 0, 0, 0, 0, 0)],
  ['_STA', '"0x1F"', 31n],
  ['_STA', '"12 monkeys"', 12n],
  ['_STA', 'Package () { 15 }', [15n]],
  ['_DDN', '0', ''],
  ['_DDN', '0xAB', '00000000000000AB'],
  ['_DDN', 'Buffer () { 65, 0, 66 }', 'A'],
  ['_MAT', '0x0201', bytes(1, 2, 0, 0, 0, 0, 0, 0)],
  ['_MAT', '"AB"', bytes(65, 66)],
  ['_GTF', 'Package () { 1, 2 }', bytes(1, 0, 0, 0, 2, 0, 0, 0)],
  ['_STR', '"A"', bytes(65, 0, 0, 0)],
  ['_MLS', 'Package () { "en", "A" }', [['en', bytes(65, 0, 0, 0)]]],
  ['_CRS', '0', bytes(0x79, 0)],
  ['_CRS', '1', 1n],
  ['_PRS', 'Buffer (0) {}', bytes(0x79, 0)],
  ['_HID', '"*pnp0c0a"', 'PNP0C0A'],
  ['_CID', 'Package (3) { "abc0001", 7 }', ['ABC0001', 7n]],
  ['_DEP', 'Package () { "\\\\LINK" }', [LINK]],
  ['_PLD', 'Buffer () { 1 }', [bytes(1)]],
  ['_PCT', '0', [0n]],
  ['_PR0', 'Package (3) { LINK }', [LINK]],
  ['_PRW', 'Package (3) { 1, 3 }', [1n, 3n, null]],
  ['_BST', 'Package (4) { 1 }', [1n, 0n, 0n, 0n]],
  ['_BST', 'Package () { "1" }', ['1']],
  ['_BIF', 'Package (13) { 0, 0, 0, 0, 0, 0, 0, 0, 0, Buffer () { 65 }, 0, "B" }', [...zeros(9), 'A', '', 'B', '']],
  ['_FDE', 'Buffer () { 1, 0, 0, 0, 2 }', bytes(1, ...Array(15).fill(0), 2, 0, 0, 0)],
  ['_PRT', 'Package () { Package () { 0xFFFF, 1, 0, LINK } }', [[0xffffn, 1n, LINK, 0n]]],
  ['_PSD', 'Package () { 0, 0, 1, 2, 3 }', [[5n, 0n, 1n, 2n, 3n]]],
  ['_ALR', 'Package () { Package () { 1, 9 }, Package () { 2, 8 } }', [[2n, 8n], [1n, 9n]]],
  ['_PSS', 'Package () { Package (6) { 1 }, Package (6) { 2 } }', [[2n, ...zeros(5)], [1n, ...zeros(5)]]],
  ['_TSS', 'Package () { Package (5) { 0, 1 }, Package (5) { 0, 2 } }', [[0n, 2n, ...zeros(3)], [0n, 1n, ...zeros(3)]]],
  ['_CST', 'Package () { 3, Package () { Buffer () { 1 }, 2, 0, 0 }, Package () { Buffer () { 2 }, 0, 0, 0 }, Package () { Buffer () { 3 }, 1, 0, 0 } }', [2n, [bytes(3), 1n, 0n, 0n], [bytes(1), 2n, 0n, 0n]]],
  ['_LPI', 'Package (4) { 0, "0" }', [0n, '0', null, null]],
  ['_TMP', '"010"', 8n],
  ['_TMP', '" 0178"', 15n],
  ['_TMP', '"09"', 0n],
  ['_PRT', 'Package () { 0xFFFF, 0, 0, LINK }', [[0xffffn, 0n, LINK, 0n]]],
  ['_PSD', 'Package () { Package (5) {} }', [[5n, ...zeros(4)]]],
  ['_PSS', 'Package () { Package () { 1, 2 }, Package () { 9, 1 } }', [[1n, 2n], [9n, 1n]]],
  ['_TSS', 'Package () { Package (5) { 0, 1 }, Package (5) { 0, 2 }, Package () { 0, 3 } }', [[0n, 3n], [0n, 2n, ...zeros(3)], [0n, 1n, ...zeros(3)]]],
  ['_VDM', 'Buffer () { 1 }', 1n],
  ['_LPD', 'Package (3) { 1, Package () { 1, "2" } }', [1n, [1n, 2n]]],
  ['XSTA', '"1"', '1'],
];

const table = compiled(
  `DefinitionBlock ("", "DSDT", 2, "TEST", "REPAIR", 1) {
    Device (LINK) {}
    ${CASES.map(([name, value], i) => `Device (D${i}) { Method (${name}) { Local0 = ${value}\n Return (Local0) } }`).join('\n')}
    Device (CPU) { Name (_PSS, 0) Name (_TSS, Package () { Package () { 0, 1, 0, 0, 0 }, Package () { 0, 2, 0, 0, 0 } }) }
    Device (NONE) { Method (_CRS) {} }
  }`,
  { force: true },
);

describe('the repair option', () => {
  const acpi = boot(table, { repair: true });

  test.each(CASES.map((row, index) => [...row, index]))('%s that returns %s', (name, _, expected, index) => {
    expect(acpi.evaluate(`D${index}.${name}`)).toEqual(expected);
  });

  test('is off by default', () => {
    expect(boot(table).evaluate('D0._STA')).toEqual(bytes(15, 1));
  });

  test('applies to evaluateAsync', async () => {
    expect(await acpi.evaluateAsync('D0._STA')).toBe(0x10fn);
  });

  test('gives an empty template for no result', () => {
    expect(acpi.evaluate('NONE._CRS')).toEqual(bytes(0x79, 0));
  });

  test('leaves _TSS unsorted beside a _PSS', () => {
    expect(acpi.evaluate('CPU._TSS').map((state) => state[1])).toEqual([1n, 2n]);
  });
});

test('a String becomes a 64-bit Integer even where AML has 32 bits', () => {
  const subject = { name: '_TMP', integerBytes: 4, find: () => undefined };
  expect(reviewResult(subject, '0x100000001').repaired).toBe(0x1_0000_0001n);
});

test('a review takes any value, leaves it unchanged, and repairs nothing without naming a flaw', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(0n, 1n, 5n, 2n ** 64n - 1n, LINK),
      fc.string(),
      fc.uint8Array(),
      fc.array(fc.option(tie('value')), { maxLength: 7 }),
    ),
  }));
  const names = fc.constantFrom('_DSD', '_BIX', '_DLM', ...CASES.map(([name]) => name));
  const property = fc.property(names, value, (name, given) => {
    const before = structuredClone(given);
    const { repaired, flaws } = reviewResult({ name, integerBytes: 8, find: () => undefined }, given);
    expect(given).toEqual(before);
    if (flaws.length === 0) expect(repaired).toEqual(before);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

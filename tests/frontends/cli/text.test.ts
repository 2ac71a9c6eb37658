import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeUuid } from '../../../src/index.js';
import { parseValue } from '../../../src/frontends/text/expression.js';
import { matcher } from '../../../src/frontends/text/pattern.js';
import { formatBrief, formatResult, formatValue } from '../../../src/frontends/text/values.js';

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.bigInt(0n, 2n ** 64n - 1n),
    fc.string({ unit: 'binary-ascii' }),
    fc.uint8Array({ maxLength: 40 }),
    fc.array(tie('value'), { maxLength: 4 }),
  ),
}));

test('a printed value reads back the same', () => {
  fc.assert(fc.property(value, (given) => void expect(parseValue(formatValue(given))).toEqual(given)));
});

test.each([
  ['010', 8n],
  ['00', 0n],
  ['0x010', 16n],
  [String.raw`"\a\b\f\n\r\t\v\'\"\\"`, '\x07\b\f\n\r\t\v\'"\\'],
  [String.raw`"\101\x9\x41B"`, 'A\tAB'],
  [String.raw`"\_SB.PCI0 \XDAB"`, String.raw`\_SB.PCI0 \XDAB`],
])('%s is read as in ASL', (text, expected) => {
  expect(parseValue(text)).toBe(expected);
});

test('a brief value is one short line that states the true size', () => {
  fc.assert(fc.property(value, (given) => /^.{1,103}$/.test(formatBrief(given))));
  expect(formatBrief(new Uint8Array(5000))).toMatch(/^Buffer \(5000\) \{ 0x00, .*\.\.\.$/);
  expect(formatBrief([new Uint8Array(1 << 24)])).toMatch(/^Package \(1\) \{ Buffer \(16777216\) \{ 0x00, /);
  expect(formatBrief([1n, [], 'a', Uint8Array.of(2), null])).toBe(
    'Package (5) { 0x1, Package (0) {}, "a", Buffer (1) { 0x02 }, (empty) }',
  );
});

test('results are decoded by name, and faulty ones are shown raw', () => {
  const uuid = 'daffd814-6eba-4d8c-8a91-bc9bbf4aa301';
  expect(formatResult('DEV._dsd', [encodeUuid(uuid), []])).toContain(`ToUUID ("${uuid}")`);
  expect(formatResult('_CID', [0x030ad041n, 'A', 0n])).toBe('Package (3) { EisaId ("PNP0A03"), "A", 0x0 }');
  expect(formatResult('_CRS', Uint8Array.of(0x47))).toMatch(
    /^Buffer \(1\) \{ 0x47 \} \/\/ not a valid _CRS: /,
  );
  expect(formatResult('_PRT', [1n])).toMatch(/^Package \(1\) \{ 0x1 \} \/\/ not a valid _PRT: /);
});

test.each([
  ['ec', true],
  ['EC0_', true],
  ['E?0', true],
  ['E?', false],
  ['SB', false],
  ['_SB_.*0', true],
  ['*.PCI0.*', true],
  ['PCI0.EC', true],
  ['\\_TZ.*', false],
])('the pattern %s', (pattern, expected) => {
  expect(matcher(pattern)({ name: 'EC0', path: '\\_SB.PCI0.EC0' })).toBe(expected);
});

import { AssertionError } from 'node:assert';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { expectAml, loadMachine, read, write } from '../../src/testing/index.js';
import { matchers } from '../../src/testing/matchers.js';
import fc from 'fast-check';
import '../../src/testing/vitest.js';
import * as aml from '../support/aml.js';

const { device, field, method, op, region, store, table } = aml;
const code = table([
  device(
    'CPUS',
    region('PORT', 'SystemIO', 0x60, 16),
    field('PORT', [
      ['CPEN', 3],
      ['CEJ0', 1],
      ['WIDE', 76],
      ['IDX', 8],
      ['DAT', 8],
    ]),
    op('IndexField', 'IDX', 'DAT', aml.fieldFlags(), aml.fieldList([['REG0', 8]])),
    op('Alias', 'CEJ0', 'EJCT'),
    device('CPU0'),
    device('CPU1'),
    op('Alias', 'CPU0', 'BOOT'),
    method('EJ', 0, store(2, 'IDX'), store(1, 'CEJ0'), store('CPEN', 'DAT'), op('Notify', 'CPU0', 3)),
    method('FLIP', 0, op('Increment', 'CEJ0')),
    method('OWN', 0, region('TMP', 'SystemIO', 0x80, 1), field('TMP', [4, ['HIGH', 4]]), store(5, 'HIGH')),
  ),
]);
const record = (path, options?) => loadMachine(code, options).record(`CPUS.${path}`);

test('a recording can be copied, printed and read after later calls', () => {
  const machine = loadMachine(code);
  const run = machine.record('CPUS.OWN');
  machine.record('CPUS.EJ');
  expect({ ...run }.fieldAccesses).toEqual([{ write: true, field: '\\CPUS.OWN.HIGH', value: 5n }]);
  expect(run.transcript).toBe(run.transcript);
  expect(inspect(run)).toContain('= 0x50 (SystemIO 0x80, 8 bits)');
});

describe.each([
  ['vitest', expect],
  ['expectAml', expectAml],
])('with %s', (_, check) => {
  test.each([0, 0xf7])("a field's own value matches when its neighbours hold %i", (fill) => {
    const run = record('EJ', { fill });
    check(run).toHaveFieldAccesses([write('IDX', 2), write('CEJ0', 1), read('CPEN', fill & 7), write('DAT')]);
    check(run).toContainFieldAccesses([write('EJCT', 1)]);
    check(run).not.toContainFieldAccesses([write('CEJ0', 0)]);
    check(run).not.toContainFieldAccesses([read('CEJ0')]);
    check(run).not.toHaveFieldAccesses([write('CEJ0', 1)]);
    check(run).toContainAccesses([read('CEJ0'), write('CEJ0', fill | 8)]);
    check(run).not.toContainAccesses([write('CEJ0', 1)]);
  });

  test.each(['toContainAccesses', 'toContainFieldAccesses'])('%s keeps the order, and counts', (matcher) => {
    const run = record('EJ');
    check(run)[matcher]([write('IDX'), write('DAT')]);
    check(run).not[matcher]([write('DAT'), write('IDX')]);
    check(run).not[matcher]([write('IDX'), write('IDX')]);
    check(run).not[matcher]([write('WIDE')]);
    expect(() => check(run)[matcher]([write('WIDE')])).toThrow('accesses to match');
    expect(() => check(run).not[matcher]([write('IDX')])).toThrow('accesses to differ');
  });

  test('the other matchers hold and fail', () => {
    const run = record('EJ');
    check(run).toHaveNotified('BOOT', 3);
    check(run).not.toHaveNotified('CPU1');
    check(1n).toEqualAml(1);
    check(() => record('NONE')).toFailWith('AE_NOT_FOUND');
    expect(() => check(run).toHaveAccesses([])).toThrow('to match');
    expect(() => check(run).not.toHaveNotified('CPU0')).toThrow('to differ');
  });

  test.each([
    ['toHaveNotified', 'CPU4', 'CPU4 does not exist'],
    ['toHaveNotified', '\\CPU0', '\\CPU0 does not exist; did you mean \\CPUS.CPU0?'],
    ['toContainAccesses', [write('CEJ1')], 'CEJ1 does not exist'],
    ['toHaveFieldAccesses', [write('CEJ1')], 'CEJ1 does not exist'],
    ['toContainFieldAccesses', [write('CPU0')], 'is not a field'],
    ['toContainFieldAccesses', [write('REG0')], 'those of \\CPUS.IDX and \\CPUS.DAT'],
    ['toContainFieldAccesses', [{ address: 0x60 }], 'has no "address"'],
    ['toContainFieldAccesses', [], 'at least one'],
    ['toContainAccesses', [], 'at least one'],
  ])('%s refuses %j, even under not', (matcher, argument, message) => {
    expect(() => check(record('EJ')).not[matcher](argument)).toThrow(message);
  });
});

test('a read before a write counts only if AML asked for it', () => {
  expect(record('FLIP')).toHaveFieldAccesses([read('CEJ0', 0), write('CEJ0', 1)]);
});

test('a field that a method declares has its own value', () => {
  expect(record('OWN')).toHaveFieldAccesses([write('HIGH', 5)]);
});

test('a wide field is one field access, and matches bytes', () => {
  const machine = loadMachine(code);
  const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
  expect(machine.record(() => machine.write('CPUS.WIDE', bytes))).toHaveFieldAccesses([write('WIDE', bytes)]);
});

test('any layout gives back what was written and read', () => {
  const layout = fc.record({
    offset: fc.integer({ min: 1, max: 70 }),
    bits: fc.integer({ min: 1, max: 64 }),
    access: fc.constantFrom('Byte', 'Word', 'DWord', 'QWord'),
    update: fc.constantFrom('Preserve', 'WriteAsOnes', 'WriteAsZeros'),
  });
  fc.assert(
    fc.property(layout, fc.bigInt(0n, 2n ** 64n - 1n), ({ offset, bits, ...options }, any) => {
      const machine = loadMachine(
        table([region('MEM', 'SystemMemory', 0x1003, 32), field('MEM', [offset, ['FLD', bits]], options)]),
        { fill: 0xa5 },
      );
      const value = BigInt.asUintN(bits, any);
      const run = machine.record(() => {
        for (let round = 0; round < 2; round++) {
          machine.write('FLD', value);
          machine.evaluate('FLD');
        }
      });
      const round = [write('FLD', value), read('FLD', value)];
      expect(run).toHaveFieldAccesses([...round, ...round]);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('the diff of a partial match differs only in what is missing', () => {
  const { actual, expected } = matchers.toContainFieldAccesses(record('EJ'), [
    write('IDX'),
    write('CEJ0', 0),
  ]);
  expect(expected).toEqual([actual[0], 'write CEJ0 = 0x0', ...actual.slice(1)]);
});

test('expectAml fails with an AssertionError that shows the diff', () => {
  const fail = () => expectAml(record('OWN')).toHaveFieldAccesses([write('HIGH', 6)]);
  expect(fail).toThrow(AssertionError);
  expect(fail).toThrow(/HIGH = 0x5[^]*write HIGH = 0x6/);
});

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Coverage, loadMachine, read, write } from '../../src/testing/index.js';
import { matchers } from '../../src/testing/matchers.js';
import '../../src/testing/vitest.js';
import * as aml from '../support/aml.js';

const { arg, field, ifElse, method, op, region, ret, store, string, table } = aml;
const code = table([
  region('PORT', 'SystemIO', 0x60, 6),
  field('PORT', [
    ['BUSY', 1],
    ['NEAR', 3],
    ['WIDE', 12],
    ['DATA', 16],
    ['IDX', 8],
    ['DAT', 8],
  ]),
  op('IndexField', 'IDX', 'DAT', aml.fieldFlags(), aml.fieldList([['REG0', 8]])),
  method('PICK', 1, ifElse(arg(0), ret(1), ret(2))),
  method(
    'TALK',
    0,
    store(string('hi'), op('Debug')),
    op('Notify', '_SB', 0x80),
    op('Sleep', 20),
    store(0x1234, 'DATA'),
  ),
  method('FAIL', 0, ret(op('Divide', 1, 'NEAR', 0, 0))),
]);
const readAll = (machine, ...paths) => paths.map((path) => Number(machine.evaluate(path)));

describe('a script', () => {
  test('gives one value for each read of its own field', () => {
    const machine = loadMachine(code, { fill: 0xff });
    machine.script('BUSY', [0, 1, 0]);
    machine.script('WIDE', [0x123, 0x456]);
    expect(readAll(machine, 'NEAR', 'BUSY', 'NEAR', 'WIDE', 'BUSY', 'WIDE', 'BUSY', 'BUSY', 'WIDE')).toEqual([
      7, 0, 7, 0x123, 1, 0x456, 0, 0, 0x456,
    ]);
  });

  test('by address is seen by every field there, until undone', () => {
    const machine = loadMachine(code);
    const undo = machine.script({ space: 1, address: 0x60, width: 16 }, 0xabc5);
    expect(readAll(machine, 'BUSY', 'NEAR', 'WIDE')).toEqual([1, 2, 0xabc]);
    undo();
    expect(readAll(machine, 'WIDE')).toEqual([0]);
  });

  test('hears a write once, with the whole value', () => {
    const machine = loadMachine(code);
    const written: unknown[] = [];
    for (const path of ['WIDE', 'REG0']) machine.script(path, { onWrite: (value) => written.push(value) });
    for (const path of ['WIDE', 'BUSY', 'REG0']) machine.write(path, 0x9a1);
    expect([written, readAll(machine, 'WIDE', 'REG0')]).toEqual([
      [0x9a1n, 0xa1n],
      [0x9a1, 0xa1],
    ]);
  });

  test('provides for strict hardware, until reset', () => {
    const machine = loadMachine(code);
    machine.strictHardware();
    machine.script('BUSY');
    machine.script('REG0', 4);
    expect(readAll(machine, 'BUSY', 'REG0')).toEqual([0, 4]);
    expect(() => machine.record('FAIL')).toThrow(
      'did not provide for this access: read \\NEAR = 0x0 (SystemIO 0x60, 8 bits)',
    );
    machine.reset();
    expect(readAll(machine, 'NEAR', 'REG0')).toEqual([0, 0]);
  });

  test.each([
    ['NONE', 1, 'does not exist'],
    ['PICK', 1, 'mock it instead'],
    ['BUSY', 2, 'has 1 bit'],
    ['BUSY', [], 'at least one'],
    ['BUSY', 'x', 'unsigned 64-bit integer'],
    ['BUSY', null, 'must be an object'],
    [{ space: 1 }, 1, 'the address'],
  ])('for %o with %o is refused', (target, behaviour, message) => {
    expect(() => loadMachine(code).script(target, behaviour)).toThrow(message);
  });
});

describe('a recording', () => {
  test('has all that a call did', async () => {
    const run = await loadMachine(code).recordAsync('TALK');
    expect(run).toMatchObject({
      debug: ['hi'],
      delays: [{ kind: 'sleep', microseconds: 20_000 }],
      elapsed: expect.closeTo(20, 0),
    });
    expect(run).toHaveNotified('\\_SB', 0x80);
    expect(run).not.toHaveNotified('_SB', 0x81);
    expect(run).toHaveAccesses([write('DATA', 0x34), { address: 0x63, value: 0x12 }]);
    expect(run).not.toHaveAccesses([write('DATA', 0x34)]);
    expect(run).not.toHaveAccesses([write('ATA'), write('ATA')]);
  });

  test("keeps the firmware's failure, and throws the test's", () => {
    const machine = loadMachine(code);
    expect(machine.record('FAIL')).toFailWith('AE_AML_DIVIDE_BY_ZERO');
    expect(() => machine.evaluate('PICK', 1)).not.toFailWith('AE_AML_DIVIDE_BY_ZERO');
    expect(() => expect(machine.record('FAIL')).toEqualAml(undefined)).toThrow('divided by zero');
    expect(() => machine.record('NONE')).toThrow('AE_NOT_FOUND');
  });

  test('differs only in the lines that are wrong', () => {
    const { actual, expected } = matchers.toHaveAccesses(loadMachine(code).record('TALK'), [
      read('BUSY', 1),
      write('DATA', 0x12),
    ]);
    expect(actual).toEqual([
      'write \\DATA = 0x34 (SystemIO 0x62, 8 bits)',
      'write \\DATA = 0x12 (SystemIO 0x63, 8 bits)',
    ]);
    expect(expected).toEqual(['read BUSY = 0x1', actual[1]]);
  });

  test('toEqualAml tells the types apart', () => {
    expect([1n, 'a', Uint8Array.of(1), { path: '\\A' }]).toEqualAml([
      1,
      'a',
      Uint8Array.of(1),
      { path: 'a___' },
    ]);
    for (const other of ['1 (0x1)', [1], Uint8Array.of(1), undefined]) expect(1n).not.toEqualAml(other);
  });
});

test('coverage adds up over machines, and its lcov points into the disassembly', () => {
  const coverage = new Coverage();
  loadMachine(code, { coverage }).evaluate('PICK', 1);
  expect(coverage.summary()).toEqual({
    methods: { hit: 1, total: 3 },
    statements: { hit: 2, total: 8 },
    branches: { hit: 1, total: 2 },
    missed: ['\\TALK', '\\FAIL'],
  });
  const second = loadMachine(code, { coverage });
  second.mock('TALK', 0);
  for (const call of [['PICK', 0], ['PICK', 0], ['TALK']]) second.evaluate(...call);
  expect(coverage.toString()).toMatch(/methods +33% +1 of 3\n.*\nbranches +100% +2 of 2/);

  const folder = mkdtempSync(join(tmpdir(), 'coverage-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const lcov = readFileSync(coverage.write(folder), 'utf8');
  const lines = readFileSync(/^SF:(.*)/m.exec(lcov)[1], 'utf8').split('\n');
  const lineOf = (text) => lines.findIndex((line) => line.includes(text)) + 1;
  const predicate = lineOf('If (Arg0)');
  expect(lcov.split('\n')).toEqual(
    expect.arrayContaining([
      `FN:${lineOf('Method (PICK')},\\PICK`,
      'FNDA:3,\\PICK',
      `BRDA:${predicate},0,0,1`,
      `BRDA:${predicate},0,1,2`,
      `DA:${lineOf('Sleep')},0`,
    ]),
  );
});

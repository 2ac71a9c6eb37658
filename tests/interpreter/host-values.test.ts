import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boot, type AmlArgument } from '../../src/index.js';
import {
  arg,
  buffer,
  device,
  method,
  name,
  op,
  pkg,
  ret,
  scope,
  store,
  string,
  table,
} from '../support/aml.js';
import { failure } from '../support/tables.js';

const BODY = [
  method('ECHO', 1, ret(arg(0))),
  method('POKE', 1, store(9, op('Index', arg(0), 0)), ret(arg(0))),
  method('VOID', 0),
  name('BUF', buffer([1, 2])),
  name('PKG', op('Package', 5, 'BUF', '_SB.EC', 'NONE', string('a'))),
  name('BOX', pkg()),
  scope('_SB', device('EC', name('_UID', 7))),
];
const machine = (revision = 2) => boot(table(BODY, { revision }));

describe('values', () => {
  test('come back as they went in', () => {
    const { value } = fc.letrec<{ value: AmlArgument }>((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.bigInt(0n, 2n ** 64n - 1n),
        fc.uint8Array().map((bytes) => String.fromCharCode(...bytes)),
        fc.uint8Array(),
        fc.array(fc.option(tie('value')), { maxLength: 4 }),
        fc.constant({ path: '\\_SB.EC' }),
      ),
    }));
    const acpi = machine();
    fc.assert(fc.property(value, (given) => void expect(acpi.evaluate('ECHO', given)).toEqual(given)));
  });

  test('of a package are data, references or null', () => {
    expect(machine().evaluate('PKG')).toEqual([Uint8Array.of(1, 2), { path: '\\_SB.EC' }, null, 'a', null]);
  });

  test('may be numbers, and are cut to the integer width', () => {
    expect(machine().evaluate('ECHO', [-0, 2 ** 53 - 1])).toEqual([0n, 2n ** 53n - 1n]);
    expect(machine(1).evaluate('ECHO', [2 ** 32 + 5, 2n ** 64n - 1n])).toEqual([5n, 0xffff_ffffn]);
  });

  test('are absent where a method gives none', () => {
    expect(machine().evaluate('VOID')).toBeUndefined();
  });

  test('are copied on the way out', () => {
    const acpi = machine();
    (acpi.evaluate('BUF') as Uint8Array).fill(0);
    (acpi.evaluate('PKG') as Uint8Array[])[0]?.fill(0);
    expect(acpi.evaluate('BUF')).toEqual(Uint8Array.of(1, 2));
  });

  test('are copied on the way in', () => {
    const acpi = machine();
    const given = Buffer.of(1, 2);
    expect(acpi.evaluate('POKE', given)).toEqual(Uint8Array.of(9, 2));
    acpi.write('BOX', [given]);
    given.fill(0);
    expect(acpi.evaluate('BOX')).toEqual([Uint8Array.of(1, 2)]);
  });
});

describe('bad arguments', () => {
  test.each<[unknown, string]>([
    [-1, '-1 is not an unsigned 64-bit integer'],
    [1.5, '1.5 is not'],
    [NaN, 'NaN is not'],
    [2 ** 53, 'pass a bigint'],
    [2n ** 64n, '18446744073709551616 is not'],
    ['€', 'a string holds one byte per character'],
    [true, 'a boolean is not'],
    [null, 'null is not'],
    [undefined, 'undefined is not'],
    [Symbol(), 'a symbol is not'],
    [new Uint16Array(1), 'Uint16Array is not'],
    [[[{}]], 'an object is not'],
  ])('are named: %#', (value, why) => {
    const message = failure(() => machine().evaluate('ECHO', value as AmlArgument));
    expect(message).toContain('AE_BAD_PARAMETER: argument 0 of \\ECHO cannot be used: ');
    expect(message).toContain(why);
  });

  const passLoop = (nesting: number) => {
    const loop: AmlArgument[] = [];
    loop.push(loop);
    return failure(() => boot(table(BODY), { limits: { nesting } }).evaluate('ECHO', loop));
  };

  test('include an array that holds itself', () => {
    expect(passLoop(100)).toMatch('contains itself; limits.nesting is 100');
  });

  test('include one that outlasts the JavaScript stack', () => {
    expect(passLoop(1_000_000)).toMatch(/^AE_STACK_OVERFLOW/);
  });

  test('include the wrong count', () => {
    const acpi = machine();
    expect(failure(() => acpi.evaluate('ECHO'))).toBe(
      'AE_AML_TOO_FEW_ARGUMENTS: \\ECHO takes 1 argument, but was given 0 arguments',
    );
    expect(failure(() => acpi.evaluate('BUF', 1))).toBe(
      'AE_AML_TOO_MANY_ARGUMENTS: \\BUF is not a method, but was given 1 argument',
    );
  });

  test('give only AmlError, whatever they are', () => {
    const acpi = machine();
    const anything = fc.anything({
      withBigInt: true,
      withNullPrototype: true,
      withTypedArray: true,
      withSparseArray: true,
      withMap: true,
    });
    fc.assert(
      fc.property(anything, (value) => void failure(() => acpi.evaluate('ECHO', value as AmlArgument))),
    );
    expect(acpi.evaluate('ECHO', 1)).toBe(1n);
  });

  test('make evaluateAsync reject, never throw', async () => {
    const acpi = machine();
    await expect(acpi.evaluateAsync('NONE')).rejects.toThrow('AE_NOT_FOUND');
    await expect(acpi.evaluateAsync('ECHO', -1)).rejects.toThrow('AE_BAD_PARAMETER');
    await expect(acpi.evaluateAsync('VOID', { signal: 1 as never })).rejects.toThrow(
      'must be an AbortSignal',
    );
  });
});

describe('paths', () => {
  test.each(['\\_SB.EC._UID', '_SB.EC._UID', '\\_SB_.EC__._UID', '_sb.ec_._uid'])(
    'may be spelt %s',
    (path) => {
      expect(machine().evaluate(path)).toBe(7n);
    },
  );

  test('are written as ASL writes them', () => {
    expect(machine().evaluate('ECHO', { path: '_sb_.ec__' })).toEqual({ path: '\\_SB.EC' });
  });

  test.each<[unknown, string]>([
    ['', 'AE_BAD_PATHNAME: "" is not a path'],
    ['_SB/EC', 'AE_BAD_PATHNAME: "_SB/EC" is not a path'],
    ['\x1b[2J', 'AE_BAD_PATHNAME: "\\x1B[2J" is not a path'],
    ['_UID', 'AE_NOT_FOUND: \\_UID does not exist'],
    ['^BUF', 'AE_NOT_FOUND: ^BUF does not exist'],
    [7, 'AE_BAD_PARAMETER: a path must be a string'],
  ])('cannot be %j', (path, message) => {
    expect(failure(() => machine().evaluate(path as string))).toContain(message);
  });
});

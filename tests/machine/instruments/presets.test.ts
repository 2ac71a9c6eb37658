import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import {
  device,
  field,
  fieldFlags,
  fieldList,
  ifThen,
  method,
  name,
  op,
  region,
  ret,
  store,
  table,
} from '../../support/aml.js';

const code = table([
  name('FLAG', 0),
  region('GNVS', 'SystemMemory', 0x1000, 4),
  field('GNVS', [
    ['LOW', 4],
    ['MID', 8],
    ['HIGH', 4],
    ['IDX', 8],
    ['DAT', 8],
  ]),
  field('GNVS', [['BOTH', 16]]),
  op(
    'IndexField',
    'IDX',
    'DAT',
    fieldFlags(),
    fieldList([
      ['REG0', 8],
      ['REG1', 8],
    ]),
  ),
  ifThen('FLAG', device('DEV1')),
  ifThen('MID', device('DEV2')),
  method('CALC', 1, ret(1)),
  method('SET1', 0, store(9, 'REG1')),
]);

describe('presets', () => {
  test('are seen by module-level code, and cause no access', () => {
    const writes: unknown[] = [];
    const acpi = boot(code, {
      presets: { flag: 1, '\\MID_': 0xab },
      fill: 0x55,
      onAccess: (a) => a.write && writes.push(a),
    });
    expect(['DEV1', 'DEV2'].map((path) => acpi.namespace.has(path))).toEqual([true, true]);
    expect(acpi.evaluate('BOTH')).toBe(0x5ab5n);
    expect([writes, acpi.diagnostics]).toEqual([[], []]);
  });

  test.each([['text'], [Uint8Array.of(1, 2)], [[1n, ['a']]], [2n ** 64n - 1n]])(
    'give a name any type: %s',
    (value) => {
      expect(boot(table(name('ANY', 0)), { presets: { ANY: value } }).evaluate('ANY')).toEqual(value);
    },
  );

  test('stand in for methods and predefined names', () => {
    const acpi = boot(code, { presets: { CALC: 7, _REV: 5, _OS: 'Linux' } });
    expect([acpi.evaluate('CALC', 0), acpi.evaluate('_REV'), acpi.evaluate('_OS')]).toEqual([
      7n,
      5n,
      'Linux',
    ]);
  });

  test('keep index fields apart, until AML writes them', () => {
    const acpi = boot(code, { presets: { REG0: 1, REG1: 2 } });
    expect([acpi.evaluate('REG0'), acpi.evaluate('REG1')]).toEqual([1n, 2n]);
    acpi.evaluate('SET1');
    expect([acpi.evaluate('REG0'), acpi.evaluate('REG1')]).toEqual([1n, 9n]);
  });

  test.each([
    [{ NONE: 1 }, 'the preset \\NONE matches no object'],
    [{ LOW: 16 }, '\\LOW has 4 bits, too few for 0x10'],
    [{ GNVS: 1 }, '\\GNVS is an OperationRegion, which has no value'],
  ])('report %o', (presets, message) => {
    expect(boot(code, { presets }).diagnostics).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
  });

  test.each([[{ FLAG: -1 }], [{ FLAG: undefined }], [{ TOOLONG: 1 }], [{ FLAG: 1, flag: 2 }], [new Map()]])(
    'refuse %o',
    (presets) => {
      expect(() => boot(code, { presets })).toThrow(/AE_BAD_PA/);
    },
  );
});

import { describe, expect, test } from 'vitest';
import { boot } from '../../../src/index.js';
import { solve, solveAsync } from '../../../src/tools/solve/index.js';
import {
  arg,
  call,
  device,
  field,
  ifElse,
  ifThen,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  string,
} from '../../support/aml.js';
import { bootFixture } from '../../support/fixtures.js';
import { dsdt, equals } from '../../support/settings.js';

const presetsOf = ({ witness }) => witness.args.filter((text) => text.includes('=')).sort();
const status = (predicate) => method('_STA', 0, ifThen(predicate, ret(0x0f)), ret(0));

describe('exists', () => {
  test('gives the smallest values, and the conditions that they meet', () => {
    const acpi = boot(
      dsdt(ifThen(op('LGreater', 'MODE', 5), ifThen(op('And', 'FLAG', 0x10), name('_S3', 1)))),
    );
    expect(solve(acpi, { exists: '_S3' })).toMatchObject({
      outcome: 'found',
      witness: {
        args: ['--preset', '\\MODE=0x6', '--preset', '\\FLAG=0x10', '-e', '\\_S3'],
        values: [{ kind: 'field', conditions: [{ holds: true, site: { table: 'DSDT' } }] }, { value: 0x10n }],
      },
    });
    expect(acpi.namespace.has('_S3')).toBe(false);
  });

  test.each([1, 2, 3, 4, 5])('follows names, methods, and index, bank and PCI fields (%i)', (number) => {
    const solution = solve(bootFixture('guess/settings', { guess: false }), { exists: `DEV${number}` });
    expect([solution.outcome, solution.witness.values.length]).toEqual(['found', 1]);
  });

  test('changes a constant only if no setting will do', () => {
    const machine = (predicate) => boot(dsdt(name('SS3', 0), ifThen(predicate, name('_S3', 1))));
    expect(solve(machine('SS3'), { exists: '_S3' })).toMatchObject({
      outcome: 'constant',
      witness: { values: [{ path: '\\SS3' }] },
    });
    expect(presetsOf(solve(machine(op('LOr', 'SS3', 'MODE')), { exists: '_S3' }))).toEqual(['\\MODE=0x1']);
  });

  test('shows what is impossible', () => {
    const acpi = boot(dsdt(ifThen(equals('MODE', 1), ifThen(equals('MODE', 2), name('BOTH', 1)))));
    expect(solve(acpi, { exists: 'BOTH' })).toMatchObject({
      outcome: 'impossible',
      condition: { holds: true },
    });
    expect(solve(acpi, { exists: 'NONE' })).toMatchObject({
      outcome: 'impossible',
      reason: expect.stringContaining('no table'),
    });
  });
});

describe('present', () => {
  test('minds a parent that is absent', () => {
    const acpi = boot(dsdt(device('BUS', status('FLAG'), device('PAD', status(equals('MODE', 3))))));
    expect(presetsOf(solve(acpi, { present: 'BUS.PAD' }))).toEqual(['\\FLAG=0x1', '\\MODE=0x3']);
  });

  test('finds the settings under which an _INI stores to a name', () => {
    const start = method('_INI', 0, ifThen(equals('MODE', 7), call('MARK')));
    const acpi = boot(
      dsdt(
        name('SEEN', 0),
        method('MARK', 0, store(1, 'SEEN')),
        device('BUS', status('FLAG'), start),
        device('PAD', status('SEEN')),
      ),
    );
    expect(presetsOf(solve(acpi, { present: 'PAD' }))).toEqual(['\\FLAG=0x1', '\\MODE=0x7']);
  });

  test('moves a region that lies over another for want of its address', () => {
    const regions = [
      region('ONE', 'SystemMemory', op('ShiftLeft', 'SIZE', 16), 1),
      region('TWO', 'SystemMemory', 0, 1),
    ];
    const fields = [field('ONE', [['AAAA', 8]]), field('TWO', [['BBBB', 8]])];
    const acpi = boot(
      dsdt(regions, fields, device('PAD', status(op('LAnd', equals('AAAA', 1), equals('BBBB', 2))))),
    );
    expect(presetsOf(solve(acpi, { present: 'PAD' }))).toEqual(['\\AAAA=0x1', '\\BBBB=0x2', '\\SIZE=0x10']);
  });

  test("sets a method's own field", () => {
    const own = method(
      '_STA',
      0,
      region('OWN', 'SystemIO', 0x80, 1),
      field('OWN', [['PORT', 8]]),
      ret('PORT'),
    );
    expect(presetsOf(solve(boot(dsdt(device('PAD', own))), { present: 'PAD' }))).toEqual([
      '\\PAD._STA.PORT=0x1',
    ]);
    const unused = dsdt(method('MAIN', 0, region('OWN', 'SystemIO', 0x80, 1), field('OWN', [['PORT', 8]])));
    const { diagnostics } = boot(unused, { presets: { 'MAIN.PORT': 1, 'MAIN.TYPO': 1 } });
    expect(diagnostics).toMatchObject([{ path: '\\MAIN.TYPO' }]);
  });

  test('does not call it impossible where one port stands for two registers', () => {
    const ports = [
      region('SIO', 'SystemIO', 0x2e, 2),
      field('SIO', [
        ['INDX', 8],
        ['DATA', 8],
      ]),
    ];
    const read = method('READ', 1, store(arg(0), 'INDX'), ret('DATA'));
    const both = op('LAnd', equals(call('READ', 1), 3), equals(call('READ', 2), 5));
    expect(solve(boot(dsdt(ports, read, device('PAD', status(both)))), { present: 'PAD' }).outcome).toBe(
      'unknown',
    );
  });

  test('never overrides what the user supplied', () => {
    const table = dsdt(field('NVS', [['SAME', 8]]), device('PAD', status('MODE')));
    const outcome = (options, prepare = () => undefined) => {
      const acpi = boot(table, options);
      prepare(acpi);
      return solve(acpi, { present: 'PAD' }).outcome;
    };
    expect([
      outcome({ presets: { MODE: 0 } }),
      outcome({ presets: { SAME: 0 } }),
      outcome({}, (acpi) => acpi.mock('MODE', 0)),
      outcome({}, (acpi) => acpi.mock('MODE', () => 0)),
    ]).toEqual(['impossible', 'impossible', 'impossible', 'unknown']);
  });
});

describe('gives', () => {
  test('compares packages, strings and elements that a setting selects', () => {
    const pick = op('DerefOf', op('Index', pkg(string('a'), string('b'), string('c')), 'MODE'));
    const acpi = boot(
      dsdt(
        name('LIST', pkg(0, 0)),
        method(
          'MAIN',
          0,
          store(pick, op('Index', 'LIST', 0)),
          store(op('Add', 'FLAG', 1), op('Index', 'LIST', 1)),
          ret('LIST'),
        ),
      ),
    );
    expect(presetsOf(solve(acpi, { evaluate: 'MAIN', gives: ['c', 10] }))).toEqual([
      '\\FLAG=0x9',
      '\\MODE=0x2',
    ]);
  });

  test('is unknown, and not impossible, where a value was lost or the budget ran out', () => {
    const text = method('TEXT', 0, ifElse(equals(op('ToHexString', 'MODE'), string('0x7')), ret(1), ret(0)));
    const acpi = boot(dsdt(text, method('MAIN', 0, ifThen('MODE', ret(1)), ret(0))));
    expect(solve(acpi, { evaluate: 'TEXT', gives: 1 })).toMatchObject({
      outcome: 'unknown',
      condition: { holds: true },
    });
    expect(solve(acpi, { evaluate: 'MAIN', gives: 1 }, { budget: { runs: 0 } }).outcome).toBe('unknown');
  });
});

test('a signal stops the search, and bad input is named', async () => {
  const acpi = boot(dsdt(device('PAD', status('MODE'))));
  const stop = new AbortController();
  const stopped = solveAsync(
    acpi,
    { present: 'PAD' },
    { signal: stop.signal, onProgress: () => stop.abort() },
  );
  await expect(stopped).rejects.toThrow('AE_ABORT_METHOD');
  expect(() => solve(acpi, {})).toThrow('the goal');
  expect(() => solve(acpi, { present: 'MODE' })).toThrow('not a device');
  expect(() => solve(acpi, { evaluate: 'PAD._STA', args: [1], gives: 1 })).toThrow('takes 0 arguments');
  expect(() => solve(acpi, { evaluate: 'PAD._STA', gives: -1 })).toThrow('AE_BAD_PARAMETER');
});

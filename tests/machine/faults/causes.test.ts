import { describe, expect, test } from 'vitest';
import { Space } from '../../../src/core/spaces.js';
import { Acpi, boot } from '../../../src/index.js';
import {
  buffer,
  call,
  device,
  field,
  ifElse,
  ifThen,
  local,
  method,
  name,
  op,
  raw,
  region,
  ret,
  scope,
  store,
  table,
} from '../../support/aml.js';
import { dsdt, equals, NEEDS_MODE, ssdt } from '../../support/settings.js';

const causes = (acpi) => acpi.diagnostics.map(({ dependsOn }) => dependsOn);
const MISSING = scope('\\NONE');

function explainMain(acpi) {
  try {
    acpi.evaluate('MAIN');
  } catch (error) {
    return acpi.explain(error);
  }
  throw new Error('MAIN did not fail');
}

describe('a fault of the load', () => {
  test('is a doubt with its condition, value and remedy, if an untaken branch declares the name', () => {
    const [diagnostic] = boot(NEEDS_MODE).diagnostics;
    expect(diagnostic).toMatchObject({ code: 'AE_NOT_FOUND', path: '\\USB', dependsOn: ['\\MODE'] });
    expect(diagnostic.message).toMatch(
      /may not have this fault.*only if MODE == 0x0?2.*\\MODE \(0x0 here\).*preset.*--guess/,
    );
  });

  test.each([
    ['no table declares the name', [MISSING], [undefined]],
    ['the branch tests a constant', [ifThen(0, device('USB')), scope('USB')], [undefined]],
    ['a setting let the statement run', [ifThen(equals('FLAG', 0), MISSING)], [['\\FLAG']]],
    [
      'a setting let the call run',
      [method('BAD', 0, ret('\\NONE')), ifThen(equals('FLAG', 0), call('BAD'))],
      [['\\FLAG']],
    ],
    [
      'its declaration went with a failed statement',
      [ifThen('MODE', device('USB')), scope('USB', device('PORT')), scope('\\USB.PORT')],
      [['\\MODE'], ['\\MODE']],
    ],
    [
      'a taken branch declared it first',
      [ifThen(equals('MODE', 0), name('TWIN', 1)), name('TWIN', 2)],
      [['\\MODE']],
    ],
    [
      'both branches declare it first',
      [ifElse('MODE', name('TWIN', 0), name('TWIN', 1)), name('TWIN', 2)],
      [undefined],
    ],
    [
      'the value goes through a name',
      [name('COPY', 0), store('SIZE', 'COPY'), ifThen('COPY', device('USB')), scope('USB')],
      [['\\SIZE']],
    ],
    [
      'the value goes through a method and its variable',
      [
        method('GET', 0, store('SIZE', local(0)), ret(local(0))),
        ifThen(call('GET'), device('USB')),
        scope('USB'),
      ],
      [['\\SIZE']],
    ],
    [
      "the field is a method's own",
      [
        method('GET', 0, region('TEMP', 'SystemIO', 0x80, 1), field('TEMP', [['MINE', 8]]), ret('MINE')),
        ifThen(call('GET'), device('USB')),
        scope('USB'),
      ],
      [['\\GET.MINE']],
    ],
    ['AML wrote the setting', [store(0, 'MODE'), ifThen('MODE', device('USB')), scope('USB')], [['\\MODE']]],
  ])('has the right dependsOn when %s', (_, body, wanted) => {
    expect(causes(boot(dsdt(...body)))).toEqual(wanted);
  });

  test('names a later table that declares the name', () => {
    const { diagnostics } = boot([dsdt(), ssdt(scope('\\USB')), ssdt(device('\\USB'))]);
    expect(diagnostics.map(({ message }) => message)).toEqual([
      expect.stringContaining('SSDT2 declares it, but is loaded later'),
    ]);
  });

  test.each([
    ['a preset', { presets: { MODE: 1 } }, () => undefined],
    ['saved state', { state: { memory: [{ address: 0x1000n, data: Uint8Array.of(1) }] } }, () => undefined],
    [
      'a handler',
      {},
      (acpi) => acpi.regions.install(Space.SystemMemory, { read: () => 1, write: () => undefined }),
    ],
    [
      'a write by the host',
      {},
      (acpi) => acpi.hardware.write({ space: Space.SystemMemory, address: 0x1000 }, 1),
    ],
  ])('is certain, and no guess mends it, once %s gives the setting', (_, options, prepare) => {
    const acpi = new Acpi({ ...options, guess: true });
    prepare(acpi);
    acpi.tables.install(NEEDS_MODE);
    acpi.loadTables();
    expect([causes(acpi), acpi.guesses, acpi.evaluate('MODE')]).toEqual([[undefined], [], 1n]);
  });

  test('is not analysed after the first 1,000', () => {
    const found = causes(boot(dsdt(ifThen('MODE', device('USB')), Array(1001).fill(scope('USB')))));
    expect(found.slice(999)).toEqual([['\\MODE'], undefined]);
  });
});

describe('explain', () => {
  const indexed = dsdt(method('MAIN', 0, ret(op('DerefOf', op('Index', buffer([1]), 'SIZE', raw(0))))));

  test('names the unknown field that went into a bad value', () => {
    expect(explainMain(boot(indexed, { fill: 9 }))).toEqual({
      dependsOn: ['\\SIZE'],
      text: expect.stringContaining('\\SIZE (0x9 here)'),
    });
  });

  test('has nothing to add once a mock gives the field', () => {
    const acpi = boot(indexed);
    acpi.mock('SIZE', 9);
    expect(explainMain(acpi)).toEqual({ dependsOn: [], text: '' });
  });

  test('counts an earlier return that a setting could have taken', () => {
    const acpi = boot(dsdt(method('MAIN', 0, ifThen('FLAG', ret(0)), ret('\\NONE'))));
    expect(explainMain(acpi).dependsOn).toEqual(['\\FLAG']);
  });

  test('refuses what is no AmlError', () => {
    expect(() => boot(dsdt()).explain(new Error('other') as never)).toThrow('an AmlError');
  });
});

test('each diagnostic has its phase', () => {
  const bytes = table([
    MISSING,
    method('_INI', 0, ret('\\NONE')),
    name('CODE', buffer(ssdt(MISSING))),
    method('MAIN', 0, op('Load', 'CODE', local(0))),
  ]);
  bytes[9] ^= 1;
  const acpi = boot(bytes);
  acpi.evaluate('MAIN');
  expect(acpi.diagnostics.map(({ phase }) => phase)).toEqual(['install', 'load', 'initialize', 'run']);
});

test('a field on a region whose address an untaken branch declares hinges on that branch', () => {
  const acpi = boot(
    dsdt([
      ifThen(equals('MODE', 1), [name('BASE', 0x2000)]),
      op('OperationRegion', 'REGS', 0, 'BASE', 1),
      field('REGS', [['STAT', 8]]),
      method('MAIN', 0, [ret('STAT')]),
    ]),
  );
  expect(explainMain(acpi).dependsOn).toEqual(['\\MODE']);
});

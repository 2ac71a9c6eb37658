import { describe, expect, test } from 'vitest';
import { Space } from '../../../src/core/spaces.js';
import { Acpi, boot } from '../../../src/index.js';
import { formatGuess } from '../../../src/frontends/text/events.js';
import { loadMachine } from '../../../src/testing/index.js';
import {
  arg,
  call,
  device,
  field,
  ifThen,
  local,
  method,
  name,
  nest,
  op,
  raw,
  region,
  scope,
  store,
  whileLoop,
} from '../../support/aml.js';
import { bootFixture, fixtureTables } from '../../support/fixtures.js';
import { dsdt, equals, NEEDS_MODE, ssdt } from '../../support/settings.js';
import { buildDump, buildFacs, buildFadt, buildTable, failure } from '../../support/tables.js';

const guess = true;
const values = (acpi) => Object.fromEntries(acpi.guesses.map(({ path, value }) => [path, value]));
const and = (left, right) => op('And', left, right, raw(0));

describe('settings', () => {
  test('are guessed only on request, and go to the listener once', () => {
    const heard: unknown[] = [];
    const acpi = boot(NEEDS_MODE, { guess, onGuess: (made) => heard.push(made) });
    expect(acpi.guesses).toMatchObject([
      { kind: 'setting', path: '\\MODE', value: 2n, site: { table: 'DSDT' } },
    ]);
    expect([heard, acpi.diagnostics, boot(NEEDS_MODE).guesses]).toEqual([acpi.guesses, [], []]);
  });

  test('print as flags that give the same boot', () => {
    const guessed = bootFixture('guess/settings');
    const flags = guessed.guesses.map((made) => /^--preset (\S+)=(\S+) /.exec(formatGuess(made)) ?? []);
    const presets = Object.fromEntries(flags.map(([, path, value]) => [path, BigInt(value)]));
    const kept = bootFixture('guess/settings', { guess: false, presets });
    expect([kept.diagnostics, kept.evaluate('MAIN')]).toEqual([[], guessed.evaluate('MAIN')]);
  });

  test('are the same in each boot, also an asynchronous one', async () => {
    const acpi = new Acpi({ guess });
    acpi.tables.install(fixtureTables('guess/settings'));
    await acpi.loadTablesAsync();
    expect(acpi.guesses).toHaveLength(5);
    expect(acpi.guesses).toEqual(bootFixture('guess/settings').guesses);
  });

  test('avoid a duplicate', () => {
    const acpi = boot(dsdt(ifThen(equals('MODE', 0), name('TWIN', 1)), name('TWIN', 2)), { guess });
    expect([acpi.diagnostics, acpi.evaluate('TWIN')]).toEqual([[], 2n]);
  });

  test('leave the fewest faults where no value mends all, and stay unknown', () => {
    const ports = [ifThen(equals('MODE', 1), device('ONE')), ifThen(equals('MODE', 2), device('TWO'))];
    const acpi = boot(dsdt(ports, scope('ONE'), scope('TWO'), scope('TWO')), { guess });
    expect(values(acpi)).toEqual({ '\\MODE': 2n });
    expect(acpi.diagnostics).toMatchObject([{ path: '\\ONE', dependsOn: ['\\MODE'] }]);
  });

  test('leave alone the bits of a preset under another name', () => {
    const tables = [dsdt(ifThen('MODE', device('USB')), field('NVS', [['SAME', 8]])), ssdt(scope('\\USB'))];
    const acpi = boot(tables, { guess, presets: { SAME: 0 } });
    expect([acpi.guesses, acpi.evaluate('SAME')]).toEqual([[], 0n]);
  });

  test('are not guessed for a name that a mock has taken', () => {
    const acpi = new Acpi({ guess });
    acpi.mock('\\MODE', 1);
    acpi.tables.install(NEEDS_MODE);
    acpi.loadTables();
    expect([acpi.guesses, acpi.evaluate('MODE')]).toEqual([[], 1n]);
  });

  test("are tried out of sight of the host's listeners", () => {
    const accesses: unknown[] = [];
    boot(NEEDS_MODE, { guess, onAccess: (access) => accesses.push(access.value) });
    expect(accesses).toEqual([2n]);
  });

  test('go with a snapshot from before the load', () => {
    const acpi = new Acpi({ guess });
    acpi.tables.install(NEEDS_MODE);
    const before = acpi.snapshot();
    acpi.loadTables();
    acpi.restore(before);
    expect(acpi.guesses).toEqual([]);
    acpi.hardware.write({ space: Space.SystemMemory, address: 0x1000 }, 1);
    acpi.loadTables();
    expect([acpi.guesses, acpi.evaluate('MODE')]).toEqual([[], 1n]);
  });

  test.each([
    [
      'many faults under many conditions',
      Array.from({ length: 500 }, (_, n) => [
        ifThen(equals('MODE', 1000 + n), device(`D${n}`)),
        scope(`D${n}`),
      ]),
    ],
    [
      'deep conditions',
      [nest(100, device('USB'), (inner) => ifThen(equals('MODE', 999), inner)), scope('USB')],
    ],
    ['a value that makes a loop endless', [ifThen('MODE', whileLoop(1), device('USB')), scope('USB')]],
  ])('are given up after bounded work, with %s', (_, body) => {
    expect(boot(dsdt(body), { guess, limits: { steps: 500_000 } }).guesses).toEqual([]);
  });
});

describe('settings for dynamic tables', () => {
  const CST = ssdt(scope('\\CPU0', name('_CST', 1)));
  const PSS = ssdt(scope('\\CPU0', name('_PSS', 0x22)));
  const load = (id, { length }) => [
    region(id, 'SystemMemory', 0x8000 + length * 0x100, length),
    op('Load', id, local(0)),
  ];
  const machine = (body, dynamic, options = {}) => {
    const code = dsdt(device('CPU0', body));
    const dump = buildDump([
      buildTable('MCFG'),
      buildTable('APIC'),
      code,
      buildFadt({}),
      buildTable('HPET'),
      buildFacs(),
      ...dynamic,
    ]);
    return boot(dump, { guess, ...options });
  };
  const PDC = method(
    '_PDC',
    1,
    ifThen(and('FLAG', 0x03), ifThen(op('LAnd', and('FLAG', 0x40), and(arg(0), 0x18)), load('MEM0', CST))),
    ifThen(and('FLAG', 0x01), load('MEM1', PSS)),
  );

  test.each([
    [[CST, PSS], 0x41n, [true, true]],
    [[CST], 0x42n, [true, false]],
    [[PSS], 0x01n, [false, true]],
  ])('reach the loads of the tables in the dump, and no others (%#)', (dynamic, flag, present) => {
    const acpi = machine(PDC, dynamic);
    acpi.evaluate('CPU0._PDC', 0x18);
    expect(values(acpi)).toEqual({ '\\FLAG': flag });
    expect(['_CST', '_PSS'].map((id) => acpi.namespace.get(`\\CPU0.${id}`) !== undefined)).toEqual(present);
  });

  test('meet the conditions of the caller', () => {
    const body = [
      method('GET', 0, load('MEM0', CST)),
      method('_PDC', 0, ifThen(equals('MODE', 5), call('GET'))),
    ];
    expect(values(machine(body, [CST]))).toEqual({ '\\MODE': 5n });
  });

  test('are not guessed without such a table, against a preset, or for a field that AML sets', () => {
    expect(machine(PDC, []).guesses).toEqual([]);
    expect(machine(PDC, [CST], { presets: { FLAG: 0 } }).guesses).toEqual([]);
    expect(machine([PDC, method('SET', 0, store(0x42, 'FLAG'))], [CST]).guesses).toEqual([]);
  });

  test('are guessed for a field that AML only updates', () => {
    const update = method('SET', 1, store(arg(0), 'FLAG'));
    expect(values(machine([PDC, update], [PSS]))).toEqual({ '\\FLAG': 1n });
  });

  test('are dropped if they add a fault to the load', () => {
    expect(machine([PDC, ifThen('FLAG', scope('\\NONE'))], [CST]).guesses).toEqual([]);
  });
});

describe('polled registers', () => {
  const STAT = { space: Space.SystemIO, address: 0x100 };
  const timesOut = (acpi) => expect(failure(() => acpi.evaluate('POLL'))).toContain('AE_AML_LOOP_TIMEOUT');

  test('do not answer without the option, which the timeout names', () => {
    expect(failure(() => bootFixture('guess/polls', { guess: false }).evaluate('POLL'))).toContain('--guess');
  });

  test('are listed, answer a later run at once, and go with a snapshot', async () => {
    let sleeps = 0;
    const acpi = bootFixture('guess/polls', { onDelay: () => sleeps++ });
    const before = acpi.snapshot();
    await acpi.evaluateAsync('POLL');
    expect(acpi.guesses).toMatchObject([
      { kind: 'poll', path: '\\STAT', value: 0x5an, site: { path: '\\POLL' } },
    ]);
    expect(formatGuess(acpi.guesses[0])).toMatch(/^the device set \\STAT to 0x5A \(assumed/);
    expect(sleeps).toBeGreaterThan(90);
    acpi.write('STAT', 0);
    sleeps = 0;
    expect([acpi.evaluate('POLL'), sleeps < 3, acpi.guesses.length]).toEqual([0x5an, true, 1]);
    acpi.restore(before);
    expect([acpi.guesses, acpi.evaluate('STAT')]).toEqual([[], 0n]);
  });

  test.each([
    ['a preset', { presets: { STAT: 1 } }, () => undefined],
    ['a mock', {}, (acpi) => acpi.mock('STAT', 1)],
    ['a handler', {}, (acpi) => acpi.regions.install(STAT.space, { read: () => 1, write: () => undefined })],
  ])('never override %s', (_, options, prepare) => {
    const acpi = bootFixture('guess/polls', options);
    prepare(acpi);
    timesOut(acpi);
    expect([acpi.guesses, acpi.evaluate('STAT')]).toEqual([[], 1n]);
  });

  test('never override a script', () => {
    const machine = loadMachine(fixtureTables('guess/polls'), { guess });
    machine.script('STAT', { read: 1 });
    timesOut(machine);
    expect(machine.guesses).toEqual([]);
  });

  test('are not listed when a loop ends by its own count', () => {
    const count = [op('Increment', local(0)), op('Sleep', 10)];
    const waits = op('LAnd', op('LLess', local(0), 30), op('LLess', 'MODE', 0x100));
    const acpi = boot(dsdt(method('MAIN', 0, store(0, local(0)), whileLoop(waits, count))), { guess });
    acpi.evaluate('MAIN');
    expect([acpi.guesses, acpi.evaluate('MODE')]).toEqual([[], 0n]);
  });
});

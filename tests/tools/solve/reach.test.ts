import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boot, disassembleTable } from '../../../src/index.js';
import { runSteps } from '../../../src/core/steps.js';
import { Acpi } from '../../../src/machine/acpi.js';
import { Search } from '../../../src/machine/search/search.js';
import { solve } from '../../../src/tools/solve/index.js';
import { statementsAt } from '../../../src/tools/solve/location.js';
import { SiteSearch } from '../../../src/tools/solve/sites.js';
import {
  arg,
  call,
  field,
  ifElse,
  ifThen,
  method,
  name,
  op,
  region,
  ret,
  store,
  table,
} from '../../support/aml.js';
import { machineOf } from '../check/helpers.js';

const PRELUDE = `
  OperationRegion (NVS, SystemMemory, 0x1000, 2) Field (NVS, ByteAcc) { MODE, 8, KIND, 8 }
  Name (HIT, 0)
  Method (GOAL) { HIT = 0x77 }`;
const reach = (body, location = '\\GOAL') => solve(machineOf(`${PRELUDE} ${body}`), { reach: location });
const settingsOf = ({ witness }) =>
  Object.fromEntries(witness.values.map(({ path, value }) => [path, value]));
const callsOf = ({ witness }) => witness.calls.map(({ path, args }) => [path, ...args]);

describe('reach', () => {
  test('finds the entry method, its argument and a setting', () => {
    const solution = reach(`
      Method (HELP, 1) { If (MODE != 7) { Return (0) } If (Arg0 == 4) { GOAL () } Return (1) }
      Method (_PTS, 1) { HELP (Arg0) }`);
    expect(settingsOf(solution)).toEqual({ '\\MODE': 7n });
    expect(callsOf(solution)).toEqual([['\\_PTS', 4n]]);
  });

  test('takes a farther way when the nearest is closed', () => {
    const solution = reach(`
      Method (HELP) { GOAL () }
      Scope (\\_GPE) { Method (_L01) { If (MODE > 1 && MODE < 1) { GOAL () } } Method (_L02) { HELP () } }`);
    expect(callsOf(solution)).toEqual([['\\_GPE._L02']]);
  });

  test('adds the earlier call that writes a name under test', () => {
    const solution = reach(`
      Name (FLAG, 0)
      Scope (\\_GPE) { Method (_L01) { If (FLAG == 5) { GOAL () } } Method (_L02) { If (KIND == 9) { FLAG = 5 } } }`);
    expect(settingsOf(solution)).toEqual({ '\\KIND': 9n });
    expect(callsOf(solution)).toEqual([['\\_GPE._L02'], ['\\_GPE._L01']]);
  });

  test('makes a device present so that the boot runs its _INI', () => {
    const solution = reach(`Device (DEV) {
      Method (_STA) { If (MODE == 3) { Return (0xF) } Return (0) }
      Method (_INI) { If (KIND == 2) { GOAL () } } }`);
    expect(settingsOf(solution)).toEqual({ '\\MODE': 3n, '\\KIND': 2n });
  });

  test('finds the setting under which the entry method exists, and follows an alias', () => {
    const solution = reach(
      'If (MODE == 6) { Device (DEV) { Method (DOWN) { GOAL () } Alias (DOWN, _PS3) } }',
    );
    expect(settingsOf(solution)).toEqual({ '\\MODE': 6n });
    expect(callsOf(solution)).toEqual([['\\DEV._PS3']]);
  });

  test.each([
    ['nothing calls it', 'Method (VEND) { GOAL () }'],
    ['there is no such sleep state', 'Method (_PTS, 1) { If (Arg0 == 9) { GOAL () } }'],
  ])('is impossible when %s', (_, body) => {
    expect(reach(body).outcome).toBe('impossible');
  });

  test('does not say impossible of what repeated calls would do', () => {
    const body = 'Name (SEEN, 0) Method (_PTS, 1) { SEEN++ If (SEEN == 50) { GOAL () } }';
    expect(reach(body).outcome).toBe('unknown');
  });

  test.each([
    [
      'a store through a reference',
      'Name (FLAG, 0) Method (SET, 1) { Arg0 = 5 } Method (_WAK, 1) { SET (RefOf (FLAG)) Return (0) }',
      'FLAG == 5',
    ],
    [
      'a store to a buffer that was handed on',
      'Name (BUF, Buffer (1) {}) Method (SET, 1) { Arg0 [0] = 5 } Method (_TTS, 1) { If (Arg0 == 0) { SET (BUF) } }',
      'DerefOf (BUF [0]) == 5',
    ],
    [
      "a store by a vendor's driver",
      'Name (TEXT, "off") Device (HKEY) { Method (MHKC) { TEXT = "on" } }',
      'TEXT == "on"',
    ],
    ['an event', 'Event (DONE) Method (_TTS, 1) { Signal (DONE) }', 'Wait (DONE, 1) == 0'],
    ['a mutex that another thread holds', 'Mutex (BUSY, 0)', 'Acquire (BUSY, 1)'],
    ['the clock', '', 'Timer > 0x7000000000'],
  ])('does not rule out %s', (_, declarations, predicate) => {
    const { outcome } = reach(`${declarations} Method (_PTS, 1) { If (${predicate}) { GOAL () } }`);
    expect(['found', 'unknown']).toContain(outcome);
  });

  test('does not rule out the interrupt model of another architecture', () => {
    expect(reach('Method (_PIC, 1) { If (Arg0 == 4) { GOAL () } }').outcome).toBe('unknown');
  });

  test("leaves open what a vendor's driver may call", () => {
    expect(reach('Device (WIFI) { Method (EWRD) { GOAL () } }').outcome).toBe('unknown');
  });

  test('names a constant that stands in the way', () => {
    const solution = reach('Name (SS4, 0) Method (_PTS, 1) { If (SS4) { GOAL () } }');
    expect([solution.outcome, settingsOf(solution)]).toEqual(['constant', { '\\SS4': 1n }]);
  });

  test('takes a line, an offset or a site', () => {
    const acpi = machineOf(`${PRELUDE} Method (_PTS, 1) { If (Arg0 == 5) { GOAL () } }`);
    const { line, offset } = disassembleTable(acpi, 'DSDT').statements.find(
      (each) => each.method === '\\GOAL',
    );
    for (const location of [`DSDT:${line}`, `dsdt+${offset}`, { table: 'DSDT', offset }])
      expect(callsOf(solve(acpi, { reach: location }))).toEqual([['\\_PTS', 5n]]);
  });

  test.each([
    ['\\NONE', /no table declares \\NONE/],
    ['\\HIT', /\\HIT is not a method/],
    ['SSDT9:1', /there is no table SSDT9/],
    ['DSDT:9999', /there is no statement at DSDT:9999/],
    ['12', /the location must be/],
    [12, /the location/],
  ])('refuses the location %s', (location, message) => {
    expect(() => reach('', location)).toThrow(message);
  });

  test('serves other goals at a statement, such as that it fails', () => {
    const acpi = machineOf(`${PRELUDE}
      Name (LIST, Package () { 1, 2, 3 })
      Method (PICK) { Return (DerefOf (LIST [KIND])) }
      Method (_PTS, 1) { If (Arg0 == 4) { PICK () } }`);
    const sites = new SiteSearch(new Search(Acpi.partsOf(acpi)));
    const [statement] = statementsAt(acpi, sites.program, '\\PICK');
    const { witness } = runSteps(
      sites.find(statement, {
        met: (run, during) => run.faults(during).some(({ code }) => code === 'AE_AML_PACKAGE_LIMIT'),
        hints: [{ ...sites.program.siteOf(statement), holds: 'fails' }],
      }),
    );
    expect(witness.calls.at(-1).error.code).toBe('AE_AML_PACKAGE_LIMIT');
  });

  test('finds a known way through any chain of calls', () => {
    const link = fc.record({
      value: fc.integer({ min: 1, max: 254 }),
      test: fc.constantFrom('equal', 'mask', 'above', 'argument'),
      shape: fc.constantFrom('then', 'else', 'return'),
    });
    fc.assert(
      fc.property(fc.array(link, { minLength: 1, maxLength: 5 }), fc.nat(0xffff), (links, level) => {
        const methods = links.map(({ value, test, shape }, at) => {
          const predicate = {
            equal: op('LEqual', `F${at}`, value),
            mask: op('LEqual', op('And', `F${at}`, value, 0), value),
            above: op('LGreater', `F${at}`, value),
            argument: op('LEqual', arg(0), level + at),
          }[test];
          const next = call(`M${at + 1}`, op('Add', arg(0), 1, 0));
          const body = {
            then: ifThen(predicate, next),
            else: ifElse(op('LNot', predicate), ret(0), next),
            return: [ifThen(op('LNot', predicate), ret(0)), next],
          }[shape];
          return method(`M${at}`, 1, body);
        });
        const units = links.map((_, at) => [`F${at}`, 8]);
        const dsdt = table([
          [region('NVS', 'SystemMemory', 0x1000, 8), field('NVS', units), name('HIT', 0)],
          [
            method(`M${links.length}`, 1, store(1, 'HIT')),
            methods.reverse(),
            method('_BTP', 1, call('M0', arg(0))),
          ],
        ]);
        const solution = solve(boot([dsdt]), { reach: `\\M${links.length}` });
        expect(solution.outcome).toBe('found');
        const replay = boot([dsdt], { presets: settingsOf(solution) });
        for (const [path, ...args] of callsOf(solution)) replay.evaluate(path, ...args);
        expect(replay.evaluate('\\HIT')).toBe(1n);
      }),
      { numRuns: 15 },
    );
  });
});

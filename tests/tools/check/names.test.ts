import { describe, expect, test } from 'vitest';
import { check } from '../../../src/tools/check/index.js';
import { boot } from '../../../src/index.js';
import { findingsOf, machineOf } from './helpers.js';
import * as aml from '../../support/aml.js';

const SETTING = `
  OperationRegion (NVS, SystemMemory, 0x1000, 1)
  Field (NVS, ByteAcc, NoLock, Preserve) { FLAG, 8 }
  External (\\GONE, IntObj)`;

describe('missing names', () => {
  const missing = (code) => findingsOf('name-not-found', [`${SETTING} ${code}`, '']);

  test('a scope that no table declares is a certain error of the load, and hides what it holds', () => {
    expect(
      missing('External (\\DEV, DeviceObj) Scope (\\DEV) { Method (_STA) { Return (GONE) } }'),
    ).toMatchObject([
      { severity: 'error', certain: true, phase: 'load', path: '\\DEV', code: 'AE_NOT_FOUND' },
    ]);
  });

  test('a name of one segment has the path that the code means, and not one inside the method', () => {
    const code = `External (\\DEV.NEAR, IntObj)
      Device (DEV) { Name (_ADR, 0) Method (_STA) { Return (GONE) } Method (_PSC) { Return (NEAR) } }`;
    expect(missing(code)).toMatchObject([
      { path: '\\GONE', certain: true, site: { path: '\\DEV._STA' } },
      { path: '\\DEV.NEAR', site: { path: '\\DEV._PSC' } },
    ]);
  });

  test('a use is found once, however many methods lead to it', () => {
    const code =
      'Method (HELP) { Return (\\GONE) } Method (_PTS, 1) { HELP () } Method (_WAK, 1) { HELP () }';
    expect(check(machineOf(`${SETTING} ${code}`)).filter(({ code }) => code)).toMatchObject([
      { rule: 'name-not-found', severity: 'error', certain: true, phase: 'run', site: { path: '\\HELP' } },
    ]);
  });

  test('a branch that does not run names the setting that it hinges on', () => {
    expect(missing('Method (_PTS, 1) { If (FLAG == 7) { \\GONE = 1 } }')).toMatchObject([
      { severity: 'warning', certain: false, dependsOn: ['\\FLAG'] },
    ]);
  });

  test.each([
    'If (CondRefOf (\\GONE)) { \\GONE = 1 }',
    'If (CondRefOf (\\GONE) && FLAG) { \\GONE = 1 }',
    'If (!CondRefOf (\\GONE)) { Return (0) } \\GONE = 1',
    'If (!CondRefOf (\\GONE)) { Noop } Else { \\GONE = 1 }',
    'If (NONE) { \\GONE = 1 }',
    'If (_OSI ("Darwin")) { \\GONE = 1 }',
  ])('%s is no fault', (body) => {
    expect(missing(`Name (NONE, 0) Method (_PTS, 1) { ${body} }`)).toEqual([]);
  });

  test('a guard in the caller is no fault either', () => {
    const code = 'Method (HELP) { \\GONE = 1 } Method (_PTS, 1) { If (CondRefOf (\\GONE)) { HELP () } }';
    expect(missing(code)).toEqual([]);
  });

  test('it tells which other scope has the name', () => {
    const [finding] = missing('Device (DEV) { Name (GONE, 1) } Method (_PTS, 1) { \\GONE = 1 }');
    expect(finding.message).toBe('\\GONE is not found: the tables have only \\DEV.GONE');
  });

  test('a name under a condition is noted, unless its use repeats the condition', () => {
    const code = `${SETTING} If (FLAG == 1) { Name (SOME, 1) }
      Method (_PTS, 1) { SOME = 1 } Method (_TTS, 1) { If (FLAG == 1) { SOME = 1 } }`;
    expect(findingsOf('name-conditional', code)).toMatchObject([
      { site: { path: '\\_PTS' }, dependsOn: ['\\FLAG'], cause: 'the name is declared only if FLAG == 0x01' },
    ]);
  });

  test('an element of a package is a note, since no run fails there', () => {
    expect(findingsOf('element-not-found', `${SETTING} Name (LIST, Package () { \\GONE })`)).toMatchObject([
      { severity: 'note', path: '\\GONE' },
    ]);
  });

  test('a rule that is off does not come back as a fault of the run', () => {
    const acpi = machineOf(`${SETTING} Method (_PTS, 1) { \\GONE = 1 }`);
    expect(check(acpi, { disable: ['name-not-found'] }).filter(({ code }) => code)).toEqual([]);
  });
});

describe('names that are declared twice', () => {
  test('a second device is one certain error', () => {
    const device = 'Device (\\DEV) { Name (_ADR, 0) }';
    expect(findingsOf('name-duplicate', [device, device])).toMatchObject([
      { certain: true, phase: 'load', path: '\\DEV', cause: 'SSDT1 repeats names of DSDT' },
    ]);
  });

  test('a clash that the boot avoids is noted, unless the conditions exclude each other', () => {
    const second = (value) => `External (FLAG, FieldUnitObj) If (FLAG == ${value}) { Name (\\TWIN, 2) }`;
    const first = `${SETTING} If (FLAG == 1) { Name (TWIN, 1) }`;
    expect(findingsOf('name-duplicate', [first, second(1)])).toMatchObject([
      { severity: 'note', certain: false, dependsOn: ['\\FLAG'] },
    ]);
    expect(findingsOf('name-duplicate', [first, second(2)])).toEqual([]);
  });

  test('a method that declares a name twice fails', () => {
    const table = aml.table(aml.method('_PTS', 9, aml.name('TWIN', 1), aml.name('TWIN', 2)));
    expect(check(boot(table)).filter(({ code }) => code)).toMatchObject([
      { rule: 'name-duplicate', certain: true, path: '\\_PTS.TWIN' },
    ]);
  });
});

describe('calls', () => {
  const caller = (args) => `External (\\TWO, MethodObj) Method (_PTS, 1) { \\TWO (${args}) }`;
  const rulesOf = (args) =>
    check(machineOf(['Method (TWO, 2) { }', caller(args)]))
      .filter(({ path }) => path === '\\TWO')
      .map(({ rule, message }) => `${rule}: ${message}`);

  test('a right call gives nothing', () => expect(rulesOf('1, 2')).toEqual([]));

  test('too few arguments', () => {
    expect(rulesOf('1')).toContain('argument-count: \\TWO takes 2 arguments, but the call has fewer');
  });

  test('too many arguments, and the External that goes with them', () => {
    expect(rulesOf('1, 2, 3').sort()).toEqual([
      'argument-count: \\TWO takes 2 arguments, but the call has 3',
      expect.stringMatching(/^external-mismatch: SSDT1 takes \\TWO for a method of 3 arguments/),
    ]);
  });
});

describe('faults', () => {
  const divide = (divisor) =>
    findingsOf(
      'run-fault',
      `${SETTING} Name (NONE, 0) Scope (\\_GPE) { Method (_L01) { Local0 = 1 / ${divisor} } }`,
    );

  test('a run that fails by itself is a certain error', () => {
    expect(divide('NONE')).toMatchObject([
      { severity: 'error', certain: true, code: 'AE_AML_DIVIDE_BY_ZERO' },
    ]);
  });

  test('a run that fails on an unknown register is a note', () => {
    expect(divide('FLAG')).toMatchObject([{ severity: 'note', certain: false, dependsOn: ['\\FLAG'] }]);
  });

  test('a fault of the boot is not repeated by the run', () => {
    const findings = check(machineOf('Name (NONE, 0) Method (\\_SB._INI) { Local0 = 1 / NONE }'));
    expect(findings).toMatchObject([{ rule: 'boot-fault', phase: 'initialize', certain: true }]);
  });
});

import { expect, test } from 'vitest';
import { check } from '../../../src/tools/check/index.js';
import { CheckedMachine } from '../../../src/tools/check/machine.js';
import { boot } from '../../../src/index.js';
import { bootSample } from '../../support/fixtures.js';
import { machineOf } from './helpers.js';
import * as aml from '../../support/aml.js';

const COUNTER = `
  OperationRegion (NVS, SystemMemory, 0x1000, 2)
  Field (NVS, ByteAcc, NoLock, Preserve) { UNKN, 8, KNWN, 8 }
  Name (CNT, 0)
  Device (DEV) {
    Name (_ADR, 0)
    Method (_STA) { CNT++  Sleep (5)  Return (CNT + UNKN + KNWN) }
  }`;

test('each run starts from the boot, and tells what it read and how long it slept', () => {
  const machine = new CheckedMachine(machineOf(COUNTER, { presets: { '\\KNWN': 16 } }));
  const call = { path: '\\DEV._STA', name: '_STA', args: [] };
  for (const run of [machine.run(call), machine.run(call)]) {
    expect(run).toMatchObject({ path: '\\DEV._STA', result: 18n, dependsOn: ['\\UNKN'] });
    expect(run.delays).toMatchObject([{ total: 5000, site: { path: '\\DEV._STA' } }]);
  }
});

test("the user's machine and its listeners see nothing of a check", () => {
  const accesses = [];
  const acpi = machineOf(COUNTER, { onAccess: (access) => accesses.push(access) });
  const before = [acpi.evaluate('\\CNT'), accesses.length, acpi.now()];
  check(acpi);
  const after = [accesses.length, acpi.now()];
  expect([acpi.evaluate('\\CNT'), ...after]).toEqual(before);
});

test('the sample has no error', () => {
  expect(check(bootSample()).filter(({ severity }) => severity === 'error')).toEqual([]);
});

test('a rule that does not exist cannot be turned off', () => {
  expect(() => check(bootSample(), { disable: ['nonsense'] })).toThrow('there is no rule "nonsense"');
});

test('bytes that are no opcode are reported where they stand, though the method never runs', () => {
  const bytes = aml.table([aml.method('JUNK', 0, aml.op('Noop'), aml.raw(0x02))]);
  expect(check(boot(bytes))).toMatchObject([
    { rule: 'undecodable', code: 'AE_AML_BAD_OPCODE', path: '\\JUNK', site: { offset: bytes.length - 1 } },
  ]);
});

test('a method that writes only through its callee is still undone', () => {
  const machine = new CheckedMachine(
    machineOf('Name (CNT, 0)  Method (NEXT) { Return (CNT += 1) }  Method (OUTR) { Return (NEXT ()) }'),
  );
  const call = { path: '\\OUTR', name: 'OUTR', args: [] };
  expect([machine.run(call).result, machine.run(call).result]).toEqual([1n, 1n]);
});

test.each([
  ['', true],
  ['Method (_PDC, 1) { CAPS = Arg0 }', false],
])('a wrong result is certain only if no other method can change the branch: %s', (writer, certain) => {
  const acpi = machineOf(`
    Processor (CPU0, 0, 0, 0) {
      Name (CAPS, 0)
      ${writer}
      Method (_PPC) { If (CAPS) { Return (0) }  Local0 = Package () { 1, 2 }  Return (Local0) }
    }`);
  expect(check(acpi).filter(({ rule }) => rule === 'result-type')).toMatchObject([{ certain }]);
});

test('an expression as an element of a package is a certain error', () => {
  const acpi = machineOf(
    'Name (NINE, 9) Device (DEV) { Name (_ADR, 0) Method (_INI) { Debug = Package () { 1, NINE * 2 } } }',
  );
  expect(check(acpi)).toContainEqual(
    expect.objectContaining({ code: 'AE_SUPPORT', severity: 'error', certain: true }),
  );
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as aml from 'acpi-aml';
import { check as checkTables, checkLog, listRules } from 'acpi-aml/check';
import { readInput } from 'acpi-aml/node';
import { loadMachine } from 'acpi-aml/testing';
import { check, FAULTY, LOG, TABLES } from './recorded.js';

const laptop = (options?: aml.AcpiOptions) => aml.boot(readInput(TABLES), options);
const faulty = (options?: aml.AcpiOptions) => aml.boot(readInput(FAULTY), options);

test('check', () => {
  const acpi = faulty();
  const finding = checkTables(acpi, { onProgress: () => undefined }).find(({ path }) =>
    path?.endsWith('GONE'),
  );
  assert.ok(finding);
  check('finding', finding);
  check(
    'rule',
    listRules().find(({ name }) => name === finding.rule),
  );
  assert.ok(checkTables(acpi, { disable: [finding.rule] }).every(({ rule }) => rule !== finding.rule));
  check('log entry', checkLog(acpi, LOG).entries[0]);
});

test('references, members and WMI', async () => {
  const acpi = laptop();
  check('references', aml.findReferences(acpi, '_SB.EC0.TEMP', { direct: true, callers: true }));
  check(
    'references to an address',
    aml.findReferences(acpi, { space: aml.Space.EmbeddedControl, address: 2 }),
  );
  check('members', aml.decodeMembers('_BST', [1n, 500n, 4000n, 12000n]));
  assert.match(aml.disassemble(acpi, '_TZ.C2DK'), /Method \(C2DK, 1/);
  check('wmi', aml.listWmi(faulty()));
  check('wmi', await aml.listWmiAsync(faulty()));
});

test('guesses', () => {
  const acpi = faulty({ guess: true, osi: aml.LINUX_OSI, repair: true, keepOrder: true, earlyEcReg: true });
  check('guesses', [acpi.evaluate('PORT.SIZE'), acpi.evaluate('POLL'), acpi.guesses]);
});

test('power and sleep', () => {
  const acpi = laptop();
  check('power', [acpi.power.set('_TZ.FAN0', 'D0'), acpi.power.list(), acpi.power.resources()]);
  const sleeper = faulty();
  sleeper.sleep(3);
  assert.equal(sleeper.sleepState, 3);
  sleeper.wake();
  assert.equal(sleeper.sleepState, 0);
});

test('the debugger', async () => {
  const acpi = laptop();
  const debug = new aml.Debugger(acpi);
  const breakpoint = debug.addBreakpoint({ kind: 'method', path: '_TZ.C2DK', condition: 'Arg0 == 25' });
  check('stop', await debug.start(() => acpi.evaluateAsync('_TZ.C2DK', 25)));
  assert.equal(debug.stop?.reason, 'breakpoint');
  const frame = debug.threads()[0].frames[0];
  check('frame', [debug.state, frame.site, frame.args(), frame.evaluate('Arg0 + 1')]);
  frame.set('Arg0', 30);
  debug.removeBreakpoint(breakpoint.id);
  check('outcome', await debug.continue());
});

test('a detailed trace, and mocks from the start', () => {
  const machine = loadMachine(TABLES, { mocks: { '_SB.AC._PSR': 5 }, cleanBoot: true });
  assert.equal(machine.evaluate('_SB.AC._PSR'), 5n);
  const events: aml.DetailedTraceEvent[] = [];
  machine.trace((event) => events.push(event), { details: true });
  machine.evaluate('_SB.EC0.TEMP');
  check(
    'field event',
    events.find(({ kind }) => kind === 'field'),
  );
});

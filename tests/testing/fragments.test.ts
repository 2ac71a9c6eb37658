import { expect, test, vi } from 'vitest';
import { Space } from '../../src/index.js';
import { compileAsl, loadMachine, standIn } from '../../src/testing/index.js';
import { asl, compiled, FROM_COPIES } from '../support/asl.js';

const SCOPE = '\\_SB.PCI0.EC';
const fragment = (text) => compileAsl(text, { ...FROM_COPIES, scope: SCOPE });
const load = (text, options) => loadMachine(fragment(text), { cleanBoot: true, ...options });
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message);

test('presets and mocks supply names in time for module-level code', () => {
  const ask = vi.fn(() => 1);
  const machine = load(
    `External (\\MODE, IntObj) External (\\_SB.GPIO.ASK, MethodObj)
     If (MODE == 2 && \\_SB.GPIO.ASK (4, 5)) { Name (SEEN, 1) }`,
    { presets: { MODE: 2 }, mocks: { '_SB.GPIO.ASK': ask } },
  );
  expect([machine.evaluate(`${SCOPE}.SEEN`), ask.mock.calls]).toEqual([1n, [[4n, 5n]]]);
});

test('a preset supplies an External of source that has no scope', () => {
  const table = compileAsl('External (\\_SB.A.N, IntObj) If (\\_SB.A.N) { Name (SEEN, 1) }', FROM_COPIES);
  expect(loadMachine(table, { presets: { '_SB.A.N': 1 }, cleanBoot: true }).evaluate('SEEN')).toBe(1n);
});

test('a method without an External takes the arguments that the source passes', () => {
  const machine = load('Method (M) { Return (BASE + GET (Package () { 1, 2 }, "a,b") + NONE ()) }', {
    presets: { BASE: 1, GET: 20, NONE: 300 },
  });
  expect(machine.evaluate(`${SCOPE}.M`)).toBe(321n);
});

test('a mock replaces a declared method before the load calls it, and survives a reset', () => {
  const machine = load('Method (ON) { Return (0) } If (ON ()) { Name (SEEN, 1) }', {
    mocks: { [`${SCOPE}.ON`]: 7 },
  });
  machine.mock(`${SCOPE}.ON`, 8);
  machine.reset();
  expect(['SEEN', 'ON'].map((name) => machine.evaluate(`${SCOPE}.${name}`))).toEqual([1n, 7n]);
});

test('a name is supplied inside a device that the fragment declares', () => {
  const machine = load('Device (D) { Name (_ADR, 0) If (SIZE) { Name (SEEN, 1) } }', {
    presets: { [`${SCOPE}.D.SIZE`]: 1 },
  });
  expect(machine.evaluate(`${SCOPE}.D.SEEN`)).toBe(1n);
});

test('a scope that another table declares is left to it', () => {
  const host = asl`Device (\_SB.PCI0) { Name (_ADR, 9) }`;
  const machine = loadMachine([host, fragment('Method (M) { Return (_ADR) }')], { cleanBoot: true });
  expect(machine.evaluate(`${SCOPE}.M`)).toBe(9n);
});

test('stand-ins supply the objects that have no value', () => {
  const machine = load(
    `Field (RAM, ByteAcc, NoLock, Preserve) { F, 8 }
     Scope (\\_SB.LID) { Name (N, 3) }
     Method (M) { Acquire (MX, 1) Signal (EV) F = \\_SB.LID.N Release (MX) Notify (\\_TZ.T, 0x80) }`,
    {
      mocks: {
        RAM: standIn.region(Space.SystemIO, 0x80, 1),
        MX: standIn.mutex(),
        EV: standIn.event(),
        '_SB.LID': standIn.device(),
        '_TZ.T': standIn.thermalZone(),
      },
    },
  );
  const { transcript, notifications, error } = machine.record(`${SCOPE}.M`);
  expect([error, transcript]).toEqual([undefined, [`write ${SCOPE}.F = 0x3 (SystemIO 0x80, 8 bits)`]]);
  expect(notifications).toMatchObject([{ path: '\\_TZ.T', value: 0x80 }]);
});

test('each name that nothing supplies is reported once, unless the code can do without it', () => {
  const text = `External (\\_SB.FAR, IntObj) External (\\IDLE, IntObj)
    Method (M) { If (CondRefOf (\\OPT)) { \\OPT () } NEAR = NEAR + \\_SB.FAR }`;
  expect(messages(loadMachine(fragment(text)))).toEqual([
    `AE_NOT_FOUND: ${SCOPE}.M uses NEAR, which no table, preset or mock supplies`,
    `AE_NOT_FOUND: ${SCOPE}.M uses \\_SB.FAR, which no table, preset or mock supplies`,
  ]);
});

test('a misspelt preset or mock adds nothing', () => {
  const machine = loadMachine(fragment('Name (A, 1)'), { presets: { B: 1 }, mocks: { C: 1 } });
  expect(machine.diagnostics.map(({ path }) => path)).toEqual(['\\B', '\\C']);
  expect([machine.namespace.get('B'), machine.namespace.get('C')]).toEqual([undefined, undefined]);
});

test('cleanBoot refuses a load that skipped a statement', () => {
  const table = asl`External (GONE, IntObj) Name (A, 1) A = GONE`;
  expect(loadMachine(table).evaluate('A')).toBe(1n);
  expect(() => loadMachine(table, { cleanBoot: true })).toThrow(/not clean:\n.*GONE does not exist/);
});

test.each([
  [{ mocks: { A: standIn.mutex() } }, 'takes no stand-in'],
  [{ mocks: { A: 1, '\\A': 2 } }, 'two mocks'],
  [{ mocks: [] }, 'mocks must be'],
  [{ cleanBoot: 'yes' }, 'cleanBoot must be'],
  [{ compiler: { scope: '_SB' } }, 'no input is a file'],
])('%j is refused', (options, message) => {
  expect(() => loadMachine(asl`Name (A, 1)`, options)).toThrow(message);
});

test('a name that a preset supplied gives way to a table that declares it later', () => {
  const user = compileAsl(
    'External (\\DEV0.MODE, IntObj) Method (GET) { Return (\\DEV0.MODE) }',
    FROM_COPIES,
  );
  const owner = compiled('DefinitionBlock ("", "SSDT", 2, "", "", 1) { Device (DEV0) { Name (MODE, 1) } }');
  const machine = loadMachine(user, { presets: { 'DEV0.MODE': 7 } });
  machine.tables.load(owner);
  expect(machine.diagnostics).toEqual([]);
  expect(machine.namespace.get('DEV0.MODE')?.table).toMatch(/^SSDT/);
  expect(machine.evaluate('GET')).toBe(7n);
});

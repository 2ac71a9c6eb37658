import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Space } from '../../../src/index.js';
import {
  device,
  field,
  ifThen,
  method,
  name,
  op,
  pkg,
  region,
  ret,
  store,
  string,
  table,
} from '../../support/aml.js';
import { codeOf, fadt, Rig, say, settle, ssdt } from '../rig.js';

const resource = (who: string, order: number, on = 1, ...turningOn) =>
  op('PowerResource', who, 4, order, [
    name('STAT', on),
    method('_STA', 0, ret('STAT')),
    method('_ON', 0, ...turningOn, say(`${who} on`), store(1, 'STAT')),
    method('_OFF', 0, say(`${who} off`), store(0, 'STAT')),
  ]);
const methods = (who: string, ...states: number[]) =>
  states.map((n) => method(`_PS${n}`, 0, say(`${who}._PS${n}`)));
const needs = (state: number, ...resources: string[]) => name(`_PR${state}`, pkg(...resources));
const gpu = device('GPU', needs(0, 'CLK', 'AUX', 'MAIN'), needs(3, 'AUX'), methods('GPU', 0, 2, 3));
const rails = [resource('CLK', 2), resource('AUX', 0), resource('MAIN', 1)];

function machine(...body) {
  const rig = new Rig().boot(table(body));
  const { power } = rig.acpi;
  return { rig, power, set: (path, state) => rig.during(() => power.set(path, state)) };
}

test('resources go off in descending order after _PS3, and on in ascending order before _PS0', () => {
  const { power, set } = machine(rails, gpu);
  expect(power.list()).toEqual([
    {
      path: '\\GPU',
      state: 'D0',
      states: ['D0', 'D2', 'D3hot', 'D3cold'],
      resources: ['\\AUX', '\\MAIN', '\\CLK'],
    },
  ]);
  expect(set('GPU', 'D3hot')).toEqual(['GPU._PS3', 'CLK off', 'MAIN off']);
  expect(set('GPU', 'D3cold')).toEqual(['AUX off']);
  expect(set('GPU', 'D3cold')).toEqual([]);
  expect(set('GPU', 'D0')).toEqual(['AUX on', 'MAIN on', 'CLK on', 'GPU._PS0']);
  expect(set('GPU', 'D0')).toEqual([]);
});

test('a shared resource stays on for a present device that was never asked for', () => {
  const { power, set } = machine(
    rails,
    gpu,
    device('HDA', needs(0, 'MAIN')),
    device('GONE', name('_STA', 0), needs(0, 'MAIN')),
  );
  expect(set('GPU', 'D3cold')).toEqual(['GPU._PS3', 'CLK off', 'AUX off']);
  expect(power.resources()[2]).toEqual({ path: '\\MAIN', order: 1, users: ['\\HDA'] });
  expect(set('HDA', 'D3cold')).toEqual(['MAIN off']);
  expect(power.get('HDA').state).toBe('D3hot');
});

test('an unloaded device holds nothing', () => {
  const rig = new Rig().boot(table([rails, gpu]), ssdt(device('HDA', needs(0, 'MAIN'))));
  expect(rig.acpi.power.list()).toHaveLength(2);
  rig.acpi.tables.unload('SSDT');
  expect(rig.during(() => rig.acpi.power.set('GPU', 'D3hot'))).toContain('MAIN off');
});

test.each([
  [1, 1, 0, 'D0'],
  [1, 1, 2, 'D2'],
  [0, 1, 0, 'D3hot'],
  [0, 0, 3, 'D3cold'],
])('with MAIN %i, AUX %i and _PSC %i, the first state is %s', (main, aux, psc, state) => {
  const { rig, power } = machine(
    resource('MAIN', 0, main),
    resource('AUX', 0, aux),
    device('DEV', needs(0, 'MAIN', 'AUX'), needs(3, 'AUX'), name('_PSC', psc)),
  );
  expect([power.get('DEV').state, rig.take()]).toEqual([state, []]);
});

test('_PS0 runs again when _PSC says that the device has left D0', () => {
  const { rig, set } = machine(device('DEV', name('_PSC', 0), methods('DEV', 0)));
  expect(set('DEV', 'D0')).toEqual([]);
  rig.acpi.write('DEV._PSC', 3);
  expect(set('DEV', 'D0')).toEqual(['DEV._PS0']);
});

test('a transition that is not allowed runs nothing, and says why', () => {
  const { rig, power } = machine(
    rails,
    gpu,
    device('BUS', methods('BUS', 0, 3), device('KID', methods('KID', 0, 3))),
    device('BARE'),
  );
  for (const path of ['GPU', 'BUS.KID', 'BUS']) power.set(path, 'D3hot');
  rig.take();
  expect(() => power.set('GPU', 'D1')).toThrow('has no D1');
  expect(() => power.set('GPU', 'D2')).toThrow('only through D0');
  expect(() => power.set('BUS.KID', 'D0')).toThrow('while \\BUS is in D3hot');
  expect(() => power.set('BARE', 'D0')).toThrow('_PS0 or _PR0');
  expect(codeOf(() => power.set('GPU', 'D3'))).toBe('AE_BAD_PARAMETER');
  expect(rig.take()).toEqual([]);
});

test('after a failing _ON, the next transition goes on from there', () => {
  const { rig, power, set } = machine(
    name('FAIL', 1),
    resource('AUX', 0, 0),
    resource('MAIN', 1, 0, ifThen('FAIL', store(1, 'NONE'))),
    resource('CLK', 2, 0),
    gpu,
  );
  expect(codeOf(() => power.set('GPU', 'D0'))).toBe('AE_NOT_FOUND');
  expect(power.get('GPU')).toMatchObject({ state: 'unknown', resources: ['\\AUX'] });
  rig.acpi.write('FAIL', 0);
  expect(set('GPU', 'D0')).toEqual(['MAIN on', 'CLK on', 'GPU._PS0']);
});

test('a snapshot keeps the states and the counts', () => {
  const { rig, power, set } = machine(rails, gpu);
  power.set('GPU', 'D3hot');
  const snapshot = rig.acpi.snapshot();
  power.set('GPU', 'D0');
  rig.acpi.restore(snapshot);
  expect(set('GPU', 'D3cold')).toEqual(['AUX off']);
});

test('overlapping transitions on slow hardware turn a resource on once', async () => {
  const { rig, power } = machine(
    region('IO', 'SystemIO', 0x80, 1),
    field('IO', [['PORT', 8]]),
    resource('MAIN', 0, 0, store(1, 'PORT')),
    ['A', 'B'].map((who) => device(who, needs(0, 'MAIN'), methods(who, 0))),
  );
  rig.acpi.regions.install(Space.SystemIO, { read: () => 0, write: async () => void (await settle()) });
  await Promise.all([power.setAsync('A', 'D0'), power.setAsync('B', 'D0')]);
  expect(rig.take()).toEqual(['MAIN on', 'A._PS0', 'B._PS0']);
});

test('a resource is on exactly while it has users', () => {
  const step = fc.tuple(fc.constantFrom('GPU', 'HDA'), fc.constantFrom('D0', 'D2', 'D3hot', 'D3cold'));
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const { rig, power } = machine(rails, gpu, device('HDA', needs(0, 'MAIN', 'AUX'), needs(2, 'CLK')));
      for (const [path, state] of steps) codeOf(() => power.set(path, state));
      for (const { path, users } of power.resources())
        expect(rig.acpi.evaluate(`${path}._STA`)).toBe(users.length > 0 ? 1n : 0n);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a wake device holds the resources of its _PRW during sleep, and shares their counts', () => {
  const lid = device('LID', name('_PRW', pkg(3, 4, 'MAIN', 'AUX')), method('_PSW', 1, say('_PSW')));
  const rig = new Rig().boot(fadt(), table([name('_S3', pkg(5, 5)), rails, gpu, lid]));
  const { acpi } = rig;
  acpi.power.set('GPU', 'D3hot');
  expect(rig.during(() => acpi.sleep(3, { wakeDevices: ['LID'] }))).toEqual(['MAIN on', '_PSW']);
  expect(rig.during(() => acpi.wake())).toEqual(['_PSW', 'MAIN off']);
});

test('without _PR0, no resource is switched and there is no D3cold', () => {
  const { power, set } = machine(rails, device('XHC', needs(3, 'AUX'), methods('XHC', 0, 3)));
  expect(set('XHC', 'D3cold')).toEqual(['XHC._PS3']);
  expect(power.get('XHC')).toMatchObject({ state: 'D3hot', states: ['D0', 'D3hot'], resources: [] });
  expect(set('XHC', 'D0')).toEqual(['XHC._PS0']);
});

test.each([
  [needs(0, 'AUX', 'BARE'), 'AE_AML_OPERAND_TYPE'],
  [method('_PR0', 0, ret(0)), 'AE_AML_OPERAND_TYPE'],
  [method('_PR0', 0, ret('NONE')), 'AE_NOT_FOUND'],
])('a list that cannot be read is dropped, and _PS0 and _PS3 still run (%#)', (list, code) => {
  const { set } = machine(rails, device('BARE'), device('BAD', list, methods('BAD', 0, 3)));
  expect(set('BAD', 'D3hot')).toEqual([`diagnostic ${code}`, 'BAD._PS3']);
  expect(set('BAD', 'D0')).toEqual(['BAD._PS0']);
});

function sleeper(...body) {
  const { rig } = machine(name('_S3', pkg(5, 5)), method('_WAK', 1, say('_WAK')), ...body);
  const sleep = (...wakeDevices) => rig.during(() => rig.acpi.sleep(3, { wakeDevices }));
  return { acpi: rig.acpi, sleep, wake: () => rig.during(() => rig.acpi.wake()) };
}

test('after a wake, held resources go on again, and then unused ones go off', () => {
  const { sleep, wake } = sleeper(
    rails,
    device('DEV', needs(0, 'MAIN')),
    method('_PTS', 1, store(0, '\\MAIN.STAT')),
  );
  expect([sleep(), wake()]).toEqual([[], ['_WAK', 'MAIN on', 'CLK off', 'AUX off']]);
});

test('wake resources go off before _WAK, in ascending order', () => {
  const lid = device('LID', name('_PRW', pkg(3, 4, 'B', 'A')));
  const { sleep, wake } = sleeper(resource('B', 1, 0), resource('A', 0, 0), lid);
  expect([sleep('LID'), wake()]).toEqual([
    ['A on', 'B on'],
    ['A off', 'B off', '_WAK'],
  ]);
});

test('a wake device whose _PSW fails loses its power, and is left alone on waking', () => {
  const lid = device('LID', name('_PRW', pkg(3, 4, 'A')), method('_PSW', 1, op('Mod', 1, 0)));
  const { sleep, wake } = sleeper(resource('A', 0, 0), lid);
  expect([sleep('LID'), wake()]).toEqual([['A on', 'diagnostic AE_AML_DIVIDE_BY_ZERO', 'A off'], ['_WAK']]);
});

test('the state of _PRW is limited by its resources, and for a lid to S4', () => {
  const { acpi, sleep } = sleeper(
    op('PowerResource', 'WEAK', 0, 0, []),
    device('GP11', name('_PRW', pkg(4, 4, 'WEAK'))),
    device('LID', name('_HID', string('PNP0C0D')), name('_PRW', pkg(3, 5))),
    device('BAD', name('_PRW', pkg(3, 4, 'LID'))),
  );
  expect(acpi.events.findWakeDevices().map(({ deepestState }) => deepestState)).toEqual([0, 4]);
  expect(() => sleep('GP11')).toThrow('goes down to S0, given the system levels');
  expect(() => sleep('BAD')).toThrow('no usable _PRW');
});

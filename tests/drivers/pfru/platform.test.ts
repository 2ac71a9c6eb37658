import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Acpi, boot, callDsm, Space } from '../../../src/index.js';
import {
  openUpdater,
  PfruStatusError,
  SimulatedFailure,
  simulatePlatform,
} from '../../../src/drivers/pfru/index.js';
import { TABLE_HEX } from '../../../src/drivers/pfru/platform/table.js';
import { TELEMETRY_DEVICE, UPDATE_DEVICE } from '../../../src/drivers/pfru/protocol.js';
import { bootFixture, fixtureTables, formatAccess } from '../../support/fixtures.js';
import { capsule, failureOf, OTHER_GUID, PLATFORM_ID, simulated } from './support.js';

type Machine = ReturnType<typeof simulated>;

/** As a client without checks would. */
function plant({ acpi, updater }: Machine, bytes: Uint8Array) {
  const { address } = updater.buffer();
  acpi.hardware.open({ space: Space.SystemMemory, address, length: bytes.length }).writeBytes(0, bytes);
}

test('the module holds the compiled fixture', () => {
  expect(TABLE_HEX).toBe(Buffer.from(fixtureTables('pfru/platform')[0] ?? []).toString('hex'));
});

test('a request goes through the mailbox and the SMI port', () => {
  const { acpi, updater } = simulated();
  const seen: string[] = [];
  acpi.onAccess((access) => seen.push(formatAccess(access)));
  updater.buffer();
  expect(seen[0]).toBe('W32 SystemMemory 0xFE7F0000=0x2');
  const smi = seen.indexOf('W8 SystemIO 0xB2=0xE0');
  expect(seen[smi + 1]).toBe('R32 SystemMemory 0xFE7F0008=0x0');
});

test('with nobody behind the SMI, the table reports a hardware error', () => {
  const updater = openUpdater(bootFixture('pfru/standalone'), { path: '\\_SB.PFRU' });
  expect(failureOf(() => updater.capability())).toMatchObject({ firmwareStatus: 3 });
});

test.each([
  ['no tables', () => new Acpi()],
  ['32-bit integers', () => boot(narrowDsdt())],
])('it works at revision 2 on a machine with %s', (_, machine) => {
  const acpi = machine();
  const oemData = Uint8Array.of(1, 2, 3);
  const platform = simulatePlatform(acpi, { platformId: PLATFORM_ID, oemData });
  const updater = openUpdater(acpi, { path: '\\_SB.PFRU', revision: 2 });
  updater.update(capsule({ runtimeVersion: 0xffff_ffff }));
  expect(updater.capability()).toMatchObject({
    ...platform.versions,
    codeRuntimeVersion: 0xffff_ffff,
    oemData,
  });
});

function narrowDsdt() {
  const table = Buffer.from(fixtureTables('pfru/standalone')[0] ?? []);
  table[8] = 1;
  table[9] = table.readUInt8(9) + 1;
  return table;
}

test.each([
  ['malformed', capsule().subarray(0, 28)],
  ['malformed', capsule({ data: new Uint8Array(0x400) })],
  ['unknownType', capsule({ type: OTHER_GUID })],
  ['wrongPlatform', capsule({ platformId: OTHER_GUID })],
  ['rollback', capsule({ runtimeVersion: 9 })],
  ['rollback', capsule({ kind: 'driver-update', svn: 2 })],
] as const)('the firmware itself refuses a capsule as %s, and drops what was staged', (name, bytes) => {
  const machine = simulated();
  const { updater, platform, telemetry } = machine;
  updater.stage(capsule());
  plant(machine, new Uint8Array(0x400));
  plant(machine, bytes);
  expect(failureOf(() => updater.update())).toMatchObject({
    firmwareStatus: 6,
    extendedStatus: SimulatedFailure[name],
  });
  expect(failureOf(() => updater.activate())).toMatchObject({
    extendedStatus: SimulatedFailure.nothingStaged,
  });
  expect(platform.versions).toMatchObject({ codeRuntimeVersion: 10, driverSvn: 3 });
  expect(telemetry.read().text).toContain('error: ');
});

test('what is activated is what was staged, whatever the buffer holds by then', () => {
  const { updater, platform } = simulated();
  updater.stage(capsule());
  updater.write(capsule({ runtimeVersion: 50 }));
  expect(platform.staged).toMatchObject([{ runtimeVersion: 11 }]);
  updater.activate();
  expect([platform.versions.codeRuntimeVersion, platform.staged]).toEqual([11, []]);
});

test('the authenticator sees a changed payload', () => {
  const sign = (data: Uint8Array) => createHash('sha256').update(data).digest();
  const { updater, platform } = simulated({
    authenticate: ({ signedData, signature }) => sign(signedData).equals(signature),
  });
  const good = capsule({ sign, data: Uint8Array.of(1) });
  const changed = Uint8Array.of(...good.subarray(0, -1), 2);
  expect(failureOf(() => updater.update(changed))).toMatchObject({
    extendedStatus: SimulatedFailure.notAuthentic,
  });
  updater.update(good);
  expect(platform.versions.codeRuntimeVersion).toBe(11);
});

test.each([
  ['is async', async () => false],
  ['throws', () => JSON.parse('{')],
])('an authenticator that %s lets nothing through', (_, authenticate) => {
  const { updater } = simulated({ authenticate: authenticate as never });
  failureOf(() => updater.update(capsule()));
  expect(updater.capability().codeRuntimeVersion).toBe(10);
});

test.each([
  ['capability', ({ updater }: Machine) => updater.capability()],
  ['buffer', ({ updater }: Machine) => updater.buffer()],
  ['start', ({ updater }: Machine) => updater.update(capsule())],
  ['setLevel', ({ telemetry }: Machine) => telemetry.setLevel('info')],
  ['getLevel', ({ telemetry }: Machine) => telemetry.level()],
  ['getData', ({ telemetry }: Machine) => telemetry.read()],
] as const)('%s can give each status, once', (name, call) => {
  const machine = simulated();
  const meanings = [
    'function unsupported',
    'invalid input',
    'hardware error',
    'retry suggested',
    'unknown error',
    'function-specific error',
    'not a defined status',
  ];
  for (const [index, meaning] of meanings.entries()) {
    machine.platform.failNext(name, index + 1, { extendedStatus: 0xab });
    const error = failureOf(() => call(machine));
    expect(error).toBeInstanceOf(PfruStatusError);
    expect(error).toMatchObject({
      firmwareStatus: index + 1,
      extendedStatus: name === 'capability' ? undefined : 0xab,
    });
    expect(error.message).toContain(meaning);
    call(machine);
  }
});

test('the _DSM turns away bad arguments with a full package', () => {
  const { acpi } = simulated();
  for (const args of [[], [3], ['x'], [0, 0], [2 ** 32]]) {
    expect(callDsm(acpi, '_SB.PFRU', UPDATE_DEVICE.uuid, 1, 3, args)).toEqual([2n, 0n, 0n, 0n, 0n, 0n]);
    expect(callDsm(acpi, '_SB.PFRT', TELEMETRY_DEVICE.uuid, 1, 1, args)).toEqual([2n, 0n]);
  }
});

test('a log of any size holds the end of what was written, in order', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 5 }), (logSize, updates) => {
      const { updater, telemetry } = simulated({ logSize });
      let written = '';
      for (let runtimeVersion = 11; runtimeVersion < 11 + updates; runtimeVersion++) {
        updater.update(capsule({ runtimeVersion }));
        written += `code-injection, runtime version ${runtimeVersion}\n`;
      }
      expect(telemetry.read('history')).toMatchObject({
        text: written.slice(-logSize),
        rollovers: Math.ceil(written.length / logSize) - 1,
      });
    }),
    { numRuns: 30 },
  );
});

test('the level filters the log, and a reset empties it', () => {
  const { platform, updater, telemetry } = simulated();
  platform.resetLogs();
  telemetry.setLevel('error');
  updater.update(capsule());
  expect(telemetry.read()).toMatchObject({ text: '', resets: 1 });
  telemetry.setLevel('verbose');
  updater.buffer();
  expect(telemetry.read().text).toBe('verbose: update function 2, parameter 0\n');
});

test('a machine has one platform at a time', () => {
  const { acpi, platform } = simulated();
  expect(failureOf(() => simulatePlatform(acpi)).code).toBe('AE_ALREADY_EXISTS');
  platform.stop();
  simulatePlatform(acpi, { driverSvn: 8 });
  platform.stop();
  expect(openUpdater(acpi).capability().driverSvn).toBe(8);
});

test('stopping a platform that a restore took out leaves the machine alone', () => {
  const acpi = new Acpi();
  const bare = acpi.snapshot();
  const first = simulatePlatform(acpi);
  acpi.restore(bare);
  first.stop();
  simulatePlatform(acpi, { driverSvn: 8 });
  first.stop();
  expect(openUpdater(acpi).capability().driverSvn).toBe(8);
});

test('a platform that cannot start leaves no device behind', () => {
  const acpi = new Acpi({ memory: { map: () => JSON.parse('{'), unmap() {} } });
  expect(failureOf(() => simulatePlatform(acpi)).message).toContain('memory.map');
  expect(acpi.namespace.has('_SB.PFRU')).toBe(false);
});

test.each([
  { logSize: 0 },
  { bufferSize: 2 ** 30 },
  { oemData: new Uint8Array(65) },
  { platformId: 'x' },
  { svn: 1 },
])('bad options %# are refused', (options) => {
  expect(failureOf(() => simulated(options)).code).toBe('AE_BAD_PARAMETER');
});

import { describe, expect, test } from 'vitest';
import { Space } from '../../../src/index.js';
import {
  CapsuleRefusedError,
  findTelemetry,
  findUpdaters,
  openTelemetry,
  openUpdater,
  simulatePlatform,
} from '../../../src/drivers/pfru/index.js';
import { bootFixture, bootSample } from '../../support/fixtures.js';
import { capsule, failureOf, OTHER_GUID, PLATFORM_ID, simulated, standalone } from './support.js';

describe.each([
  ['the simulated platform', simulated],
  ['firmware without a mailbox', standalone],
])('on %s', (_, machine) => {
  test('the queries answer', () => {
    const { updater, telemetry } = machine();
    expect([updater.functions(), telemetry.functions()]).toEqual([
      [0, 1, 2, 3],
      [0, 1, 2, 3],
    ]);
    expect(updater.capability()).toMatchObject({
      firmwareVersion: 7,
      codeRuntimeVersion: 10,
      driverRuntimeVersion: 20,
      driverSvn: 3,
      platformId: PLATFORM_ID,
    });
    expect(updater.buffer().length).toBe(0x400);
  });

  test.each([1, 2, 3] as const)(
    'a capsule of header version %i takes effect on activation',
    (headerVersion) => {
      const { updater } = machine();
      updater.stage(capsule({ headerVersion }));
      expect(updater.capability().codeRuntimeVersion).toBe(10);
      updater.activate();
      expect(updater.capability().codeRuntimeVersion).toBe(11);
    },
  );

  test("a driver's runtime version may go down while its SVN holds", () => {
    const { updater } = machine();
    updater.write(capsule({ kind: 'driver-update', runtimeVersion: 2, svn: 3 }));
    updater.update();
    expect(updater.capability()).toMatchObject({
      codeRuntimeVersion: 10,
      driverRuntimeVersion: 2,
      driverSvn: 3,
    });
  });

  test('the same version passes, in a capsule that just fits', () => {
    expect(
      machine().updater.write(capsule({ runtimeVersion: 10, data: new Uint8Array(0x400 - 156) })).length,
    ).toBe(0x400);
  });

  test.each([
    ['too-large', { data: new Uint8Array(0x400 - 155) }],
    ['unknown-type', { type: OTHER_GUID }],
    ['older', { runtimeVersion: 9, svn: 99 }],
    ['older', { kind: 'driver-update', runtimeVersion: 99, svn: 2 }],
  ] as const)('a refusal as %s leaves the buffer untouched', (refusal, options) => {
    const { acpi, updater } = machine();
    const error = failureOf(() => updater.update(capsule(options)));
    expect(error).toBeInstanceOf(CapsuleRefusedError);
    expect(error).toMatchObject({ refusal });
    const buffer = acpi.hardware.open({
      space: Space.SystemMemory,
      ...updater.buffer(),
    });
    expect(buffer.readBytes(0, 0x400)).toEqual(new Uint8Array(0x400));
  });

  test('activation with nothing staged fails', () => {
    expect(failureOf(() => machine().updater.activate())).toMatchObject({ firmwareStatus: 6 });
  });

  test.each(['error', 'warning', 'info', 'verbose'] as const)('the level can be %s', (level) => {
    const { telemetry } = machine();
    telemetry.setLevel(level);
    expect(telemetry.level()).toBe(level);
  });

  test('the history starts empty', () => expect(machine().telemetry.read('history').text).toBe(''));
});

test('halves are joined, and a wrapped log is read oldest first', () => {
  const { updater, telemetry } = standalone();
  expect(updater.update(capsule())).toEqual({
    authenticationTime: 0x1_0000_0005n,
    executionTime: 0x2_0000_0006n,
  });
  expect(telemetry.read()).toMatchObject({ text: 'one, two, three\n', rollovers: 1, resets: 4 });
});

test('a revision that the device lacks is named', () => {
  const updater = openUpdater(standalone().acpi, { revision: 2 });
  expect(updater.functions()).toEqual([]);
  expect(() => updater.capability()).toThrow(/^AE_SUPPORT: .* does not offer it at revision 2/);
});

test('each device is found, unless it is absent', () => {
  const acpi = bootFixture('pfru/standalone');
  expect([...findUpdaters(acpi), ...findTelemetry(acpi)].map(({ path }) => path)).toEqual([
    '\\_SB.RTU0',
    '\\_SB.PFRU',
    '\\_SB.RTT0',
    '\\_SB.PFRT',
  ]);
  acpi.mock('\\_SB.RTU0._STA', 0);
  expect(openUpdater(acpi).path).toBe('\\_SB.PFRU');
  expect(() => openUpdater(acpi, { path: '_SB.RTT0' })).toThrow('try \\_SB.PFRU');
  expect(() => openUpdater(acpi, { path: '_SB.NONE' })).toThrow('_SB.NONE is no PFRU update device');
  expect(() => openUpdater(bootSample())).toThrow('the machine has no PFRU update device');
});

test.each([findUpdaters, findTelemetry, openUpdater, openTelemetry, simulatePlatform])(
  '%o refuses what is no machine',
  (open) => {
    expect(() => open(new Uint8Array(36) as never)).toThrow('the machine must be an Acpi, not a Uint8Array');
  },
);

test('the options of a search are checked, even where it finds nothing', () => {
  expect(() => findUpdaters(bootSample(), { revision: 3 as never })).toThrow('must be 1 or 2');
  expect(() => findTelemetry(bootSample(), { path: '_SB' } as never)).toThrow('has no "path"');
});

describe('a faulty result', () => {
  const answering = (device: string, result: never) => {
    const machine = standalone();
    machine.acpi.mock(`\\_SB.${device}._DSM`, (_uuid, _revision, index) =>
      index === 0n ? Uint8Array.of(0x0f) : result,
    );
    return machine;
  };

  test.each([
    [5, 'gave an Integer, not a Package'],
    [[3, 0], 'gave 2 elements, not 5'],
    [[3, 0, 'x', 0, 0], /element 2 .* is a String, not an Integer/],
    [[0, 0, 2 ** 32, 0, 0], /element 2 .* does not fit 32 bits/],
    [[0, 0, 0, 0, 0x400], 'has no communication buffer'],
  ])('%j from the buffer query', (result, message) => {
    expect(() => answering('RTU0', result as never).updater.write(capsule())).toThrow(message);
  });

  test.each([
    [new Uint8Array(17), 'is 17 bytes, not a GUID'],
    [0, 'is an Integer, not a Buffer'],
  ])('%o for a GUID', (guid, message) => {
    const { updater } = answering('RTU0', [0, 0, guid, 0, 0, guid, 0, 0, guid, guid, guid] as never);
    expect(() => updater.capability()).toThrow(message);
  });

  test.each([
    [[0, 0, 8, 1, 0, 5, 1, 0, 5, 0, 0], 'a log of 10 bytes, but a maximum of 8'],
    [[0, 0, 2 ** 31, 0, 0, 0, 1, 0, 2 ** 31, 0, 0], 'AE_LIMIT'],
    [[0, 0, 8, 0, 0, 0, 2 ** 32 - 1, 2 ** 32 - 1, 5, 0, 0], 'past the end of the address space'],
  ])('%j from the log query', (result, message) => {
    expect(() => answering('RTT0', result as never).telemetry.read()).toThrow(message);
  });

  test('an undefined level', () => {
    expect(() => answering('RTT0', [0, 0, 3] as never).telemetry.level()).toThrow('the log level 3');
  });
});

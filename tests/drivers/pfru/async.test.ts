import { expect, it } from 'vitest';
import { Space } from '../../../src/index.js';
import * as pfru from '../../../src/drivers/pfru/index.js';
import { slowBus } from '../../support/remote.js';
import { capsule, simulated } from './support.js';

/** The simulated platform behind slow memory. Its firmware reaches memory at once, as Management Mode does. */
function start(slow: boolean) {
  const { acpi, platform } = simulated();
  const bus = slowBus(acpi, [Space.SystemMemory]);
  bus.slow = slow;
  const open = acpi.hardware.open.bind(acpi.hardware);
  acpi.hardware.open = (location) => {
    const before = bus.slow;
    bus.slow = false;
    const range = open(location);
    const close = range.close.bind(range);
    return Object.assign(range, { close: () => (close(), (bus.slow = before)) });
  };
  return { acpi, platform, bus };
}

it('updates and reads the log with the same accesses in both forms', async () => {
  const plain = start(false);
  const [updater, telemetry] = [pfru.openUpdater(plain.acpi), pfru.openTelemetry(plain.acpi)];
  const expected = [
    [updater.functions(), updater.stage(capsule()), updater.activate(), updater.capability()],
    [telemetry.setLevel('verbose'), telemetry.level(), telemetry.read()],
  ];
  const { acpi, bus, platform } = start(true);
  const [one, [two]] = [await pfru.openUpdaterAsync(acpi), await pfru.findTelemetryAsync(acpi)];
  expect([
    await Promise.all([
      one.functionsAsync(),
      one.stageAsync(capsule()),
      one.activateAsync(),
      one.capabilityAsync(),
    ]),
    await Promise.all([two.setLevelAsync('verbose'), two.levelAsync(), two.readAsync()]),
  ]).toEqual(expected);
  expect([bus.log, platform.versions.codeRuntimeVersion]).toEqual([plain.bus.log, 11]);
});

it('writes nothing of a capsule that it refuses', async () => {
  const { acpi, bus } = start(true);
  const updater = await pfru.openUpdaterAsync(acpi, { revision: 1, signal: new AbortController().signal });
  const inBuffer = () => bus.take().filter((line) => /^W8 SystemMemory 0x7F0000\w{4}=/.test(line));
  await expect(updater.updateAsync(capsule({ runtimeVersion: 1 }))).rejects.toThrow(pfru.CapsuleRefusedError);
  expect(inBuffer()).toEqual([]);
  await updater.writeAsync(capsule());
  expect(inBuffer().map((line) => Number(line.split('=')[1]))).toEqual([...capsule()]);
});

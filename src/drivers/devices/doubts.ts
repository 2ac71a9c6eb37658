import { MAX_UINT32 } from '../../core/integer.js';
import { childOf } from '../../core/paths.js';
import { pause, type Steps } from '../../core/steps.js';
import { Acpi } from '../../machine/acpi.js';
import { Runner } from '../../machine/search/runner.js';
import type { DeviceInfo } from './devices.js';

/**
 * Adds `dependsOn`. A name may hold what the load or an `_INI` read from a field, so the values are followed from
 * the start, on a copy of the machine.
 */
export function* withDoubts(acpi: Acpi, listing: Steps<DeviceInfo[]>): Steps<DeviceInfo[]> {
  const found = yield* listing;
  const runner = new Runner(Acpi.partsOf(acpi));
  const devices = [];
  for (const device of found) {
    yield* pause();
    const dependsOn = unknownsBehind(acpi, runner, device);
    devices.push(dependsOn.length > 0 ? { ...device, dependsOn } : device);
  }
  return devices;
}

function unknownsBehind(acpi: Acpi, runner: Runner, { path: device, status }: DeviceInfo): string[] {
  const path = childOf(device, '_STA');
  if (!acpi.namespace.has(path)) return [];
  const { calls, own } = runner.run([{ path, expects: { statusBits: BigInt(MAX_UINT32) } }], new Map());
  // Another result means that the machine has changed since its boot, and the copy's run says nothing of it.
  if ((calls[0]?.result ?? 0n) !== BigInt(status.value)) return [];
  const { unknowns } = Acpi.partsOf(acpi).kernel;
  const inputs = own.decisions.flatMap(({ test }) => test.inputs).filter(({ kind }) => kind === 'field');
  // The copy simulates even the fields that the host's handlers answer for.
  return [...new Set(inputs.map(({ key }) => key))].sort().filter((name) => {
    const field = unknowns.fieldAt(name);
    return field ? unknowns.isSimulated(field) : own.doubt !== 'host';
  });
}

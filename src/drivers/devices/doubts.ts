import { MAX_UINT32 } from '../../core/integer.js';
import { childOf } from '../../core/paths.js';
import { Space } from '../../core/spaces.js';
import { pause, type Steps } from '../../core/steps.js';
import { Acpi } from '../../machine/acpi.js';
import type { Instance } from '../../machine/instance.js';
import { identityOf } from '../../machine/kernel/program-cache.js';
import { Runner } from '../../machine/search/runner.js';
import type { DeviceInfo } from './devices.js';

/** Each machine's booted copy, and what that was made from. */
const copies = new WeakMap<Instance, { runner: Runner; sources: unknown[] }>();

/**
 * Adds `dependsOn`. A name may hold what the load or an `_INI` read from a field, so the values are followed from
 * the start, on a copy of the machine.
 */
export function* withDoubts(acpi: Acpi, listing: Steps<DeviceInfo[]>): Steps<DeviceInfo[]> {
  const found = yield* listing;
  if (!hasSimulatedFields(acpi)) return found;
  const runner = runnerFor(Acpi.partsOf(acpi));
  const devices = [];
  for (const device of found) {
    yield* pause();
    const dependsOn = unknownsBehind(acpi, runner, device);
    devices.push(dependsOn.length > 0 ? { ...device, dependsOn } : device);
  }
  return devices;
}

/** Nothing is unknown where the host answers for every field. Methods mostly lay their own fields over memory. */
function hasSimulatedFields(acpi: Acpi): boolean {
  const { moment, interpreter, unknowns } = Acpi.partsOf(acpi).kernel;
  if (moment.simulates(interpreter.namespace.root, Space.SystemMemory)) return true;
  return [...acpi.namespace.walk()].some(({ path }) => {
    const field = unknowns.fieldAt(path);
    return field !== undefined && unknowns.isSimulated(field);
  });
}

function runnerFor(machine: Instance): Runner {
  const { kernel, mocks, replacements } = machine;
  const sources = [
    replacements.active,
    ...mocks.values(),
    ...kernel.osi,
    ...kernel.tables.all.map(identityOf),
  ];
  const kept = copies.get(machine);
  if (kept?.sources.length === sources.length && kept.sources.every((each, i) => each === sources[i]))
    return kept.runner;
  const runner = new Runner(machine);
  copies.set(machine, { runner, sources });
  return runner;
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

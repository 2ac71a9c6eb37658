import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { evaluating } from '../steps.js';
import { badArgument } from '../../core/arguments.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { low32 } from '../../core/integer.js';
import { isFault, runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import { decodeIds } from '../../events/devices.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import { withDoubts } from './doubts.js';
import { describeId, normalizeId } from './known-ids.js';
import { wrongType } from '../wrong-type.js';

/** The bits of `_STA` (ACPI 6.5, 6.3.7). */
export interface DeviceStatus {
  /** The value of `_STA`. It is 0x0F when there is no `_STA`, and 0 when `_STA` failed. */
  readonly value: number;
  readonly present: boolean;
  readonly enabled: boolean;
  readonly visible: boolean;
  readonly functioning: boolean;
}

export interface DeviceInfo {
  readonly path: string;
  readonly type: 'Device' | 'Processor' | 'ThermalZone';
  readonly hid?: string;
  readonly cids: string[];
  readonly uid?: bigint | string;
  readonly adr?: bigint;
  readonly status: DeviceStatus;
  /** The unknown fields whose values went into the status. It is left out if there are none. */
  readonly dependsOn?: string[];
  /** What the first well-known ID stands for. */
  readonly description?: string;
  /** One message for each of the objects above that failed or had the wrong type. */
  readonly errors: string[];
}

const DEFAULT_STATUS = 0x0f;

/** Every device, processor and thermal zone, present or not, parents first. */
export function listDevices(acpi: Acpi): DeviceInfo[] {
  return runSteps(withDoubts(acpi, devicesThat(acpi)));
}

export async function listDevicesAsync(acpi: Acpi, options: Cancellable = {}): Promise<DeviceInfo[]> {
  return runStepsAsync(withDoubts(acpi, devicesThat(acpi)), signalOf(options));
}

/** The devices that have one of the IDs as `_HID` or `_CID`, present or not. Letter case is ignored. */
export function findDevices(acpi: Acpi, id: string | readonly string[]): DeviceInfo[] {
  return runSteps(withDoubts(acpi, devicesWithId(acpi, id)));
}

export async function findDevicesAsync(
  acpi: Acpi,
  id: string | readonly string[],
  options: Cancellable = {},
): Promise<DeviceInfo[]> {
  return runStepsAsync(withDoubts(acpi, devicesWithId(acpi, id)), signalOf(options));
}

export function devicesWithId(acpi: Acpi, id: string | readonly string[]): Steps<DeviceInfo[]> {
  checkAcpi(acpi);
  const wanted = [id].flat().map((each: unknown) => {
    if (typeof each !== 'string') throw badArgument('a device ID', 'a string such as "PNP0C0A"', each);
    return normalizeId(each);
  });
  return devicesThat(acpi, (ids) => ids.some((each) => wanted.includes(normalizeId(each))));
}

type IdFilter = (ids: string[]) => boolean;

function* devicesThat(acpi: Acpi, match: IdFilter = () => true): Steps<DeviceInfo[]> {
  checkAcpi(acpi);
  const devices: DeviceInfo[] = [];
  for (const { path, type, table } of [...acpi.namespace.walk()]) {
    const isDevice = type === 'Device' || type === 'Processor' || type === 'ThermalZone';
    // \_SB and \_TZ have the type of a device, but no table declares them.
    if (!isDevice || table === undefined) continue;
    const device = yield* probe(acpi, path, type, match);
    if (device) devices.push(device);
  }
  // A table may have been unloaded meanwhile, and a device that has lost its `_STA` would seem present.
  return devices.filter(({ path }) => acpi.namespace.has(path));
}

const isInteger = (value: unknown) => typeof value === 'bigint';
const isId = (value: unknown) => typeof value === 'bigint' || typeof value === 'string';
const isIdList = (value: unknown): value is bigint | string | (bigint | string)[] =>
  [value].flat().every(isId);

/** Evaluates the objects of one device, and collects their errors. It stops after IDs that do not match. */
function* probe(
  acpi: Acpi,
  path: string,
  type: DeviceInfo['type'],
  match: IdFilter,
): Steps<DeviceInfo | undefined> {
  const errors: string[] = [];
  const has = (name: string) => acpi.namespace.has(`${path}.${name}`);
  function* read<T extends AmlValue>(
    name: string,
    wanted: string,
    fits: (value: unknown) => value is T,
  ): Steps<T | undefined> {
    if (!has(name)) return undefined;
    try {
      const value = yield* evaluating(acpi, `${path}.${name}`);
      if (!fits(value)) throw wrongType('the value', wanted, value);
      return value;
    } catch (error) {
      if (!isFault(error)) throw error;
      errors.push(`${name}: ${error.message}`);
      return undefined;
    }
  }

  const hids = decodeIds(yield* read('_HID', 'an Integer or a String', isId));
  const cids = decodeIds(yield* read('_CID', 'an Integer, a String or a Package of them', isIdList));
  const ids = [...hids, ...cids];
  if (!match(ids)) return undefined;
  const uid = yield* read('_UID', 'an Integer or a String', isId);
  const adr = yield* read('_ADR', 'an Integer', isInteger);
  const value = has('_STA') ? low32((yield* read('_STA', 'an Integer', isInteger)) ?? 0) : DEFAULT_STATUS;
  const bit = (index: number) => ((value >> index) & 1) === 1;
  const status = { value, present: bit(0), enabled: bit(1), visible: bit(2), functioning: bit(3) };
  const description = ids.map(describeId).find((text) => text !== undefined);
  return { path, type, hid: hids[0], cids, uid, adr, status, description, errors };
}

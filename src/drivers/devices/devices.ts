import type { Acpi } from '../../machine/acpi.js';
import type { NodeInfo } from '../../machine/views/namespace-view.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { evaluating } from '../steps.js';
import { badArgument } from '../../core/arguments.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { low32 } from '../../core/integer.js';
import { isFault, runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import { decodeIds } from '../../events/devices.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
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
  /** What the first well-known ID stands for. */
  readonly description?: string;
  /** One message for each of the objects above that failed or had the wrong type. */
  readonly errors: string[];
}

const DEFAULT_STATUS = 0x0f;

/** Every device, processor and thermal zone, present or not, parents first. */
export function listDevices(acpi: Acpi): DeviceInfo[] {
  return runSteps(devicesThat(acpi, () => true));
}

export async function listDevicesAsync(acpi: Acpi, options: Cancellable = {}): Promise<DeviceInfo[]> {
  return runStepsAsync(
    devicesThat(acpi, () => true),
    signalOf(options),
  );
}

/** The devices that have one of the IDs as `_HID` or `_CID`, present or not. Letter case is ignored. */
export function findDevices(acpi: Acpi, id: string | readonly string[]): DeviceInfo[] {
  return runSteps(devicesWithId(acpi, id));
}

export async function findDevicesAsync(
  acpi: Acpi,
  id: string | readonly string[],
  options: Cancellable = {},
): Promise<DeviceInfo[]> {
  return runStepsAsync(devicesWithId(acpi, id), signalOf(options));
}

function devicesWithId(acpi: Acpi, id: string | readonly string[]): Steps<DeviceInfo[]> {
  checkAcpi(acpi);
  const wanted = [id].flat().map((each: unknown) => {
    if (typeof each !== 'string') throw badArgument('a device ID', 'a string such as "PNP0C0A"', each);
    return normalizeId(each);
  });
  return devicesThat(acpi, (ids) => ids.some((each) => wanted.includes(normalizeId(each))));
}

function* devicesThat(acpi: Acpi, match: (ids: string[]) => boolean): Steps<DeviceInfo[]> {
  const devices: DeviceInfo[] = [];
  for (const probe of probes(acpi)) {
    const identity = yield* identify(probe);
    if (match(identity.ids)) devices.push(yield* toDeviceInfo(probe, identity));
  }
  // A table may have been unloaded meanwhile, and a device that has lost its `_STA` would seem present.
  return devices.filter(({ path }) => acpi.namespace.has(path));
}

interface Identity {
  readonly hid: string | undefined;
  readonly cids: string[];
  readonly ids: string[];
}

/** Evaluates the objects of one device, and collects their errors. */
class Probe {
  readonly errors: string[] = [];

  constructor(
    private readonly acpi: Acpi,
    readonly path: string,
    readonly type: DeviceInfo['type'],
  ) {}

  has(name: string): boolean {
    return this.acpi.namespace.has(`${this.path}.${name}`);
  }

  *evaluate<T extends AmlValue>(
    name: string,
    wanted: string,
    fits: (value: unknown) => value is T,
  ): Steps<T | undefined> {
    if (!this.has(name)) return undefined;
    try {
      const value = yield* evaluating(this.acpi, `${this.path}.${name}`);
      if (!fits(value)) throw wrongType('the value', wanted, value);
      return value;
    } catch (error) {
      if (!isFault(error)) throw error;
      this.errors.push(`${name}: ${error.message}`);
      return undefined;
    }
  }
}

function probes(acpi: Acpi): Probe[] {
  checkAcpi(acpi);
  return [...acpi.namespace.walk()].flatMap(({ path, type, table }: NodeInfo) => {
    const isDevice = type === 'Device' || type === 'Processor' || type === 'ThermalZone';
    // \_SB and \_TZ have the type of a device, but no table declares them.
    return isDevice && table !== undefined ? [new Probe(acpi, path, type)] : [];
  });
}

const isInteger = (value: unknown) => typeof value === 'bigint';
const isId = (value: unknown) => typeof value === 'bigint' || typeof value === 'string';
const isIdList = (value: unknown): value is bigint | string | (bigint | string)[] =>
  [value].flat().every(isId);

function* identify(probe: Probe): Steps<Identity> {
  const hids = decodeIds(yield* probe.evaluate('_HID', 'an Integer or a String', isId));
  const cids = decodeIds(
    yield* probe.evaluate('_CID', 'an Integer, a String or a Package of them', isIdList),
  );
  return { hid: hids[0], cids, ids: [...hids, ...cids] };
}

function* toDeviceInfo(probe: Probe, { hid, cids, ids }: Identity): Steps<DeviceInfo> {
  const { path, type, errors } = probe;
  const uid = yield* probe.evaluate('_UID', 'an Integer or a String', isId);
  const adr = yield* probe.evaluate('_ADR', 'an Integer', isInteger);
  const value = probe.has('_STA')
    ? low32((yield* probe.evaluate('_STA', 'an Integer', isInteger)) ?? 0)
    : DEFAULT_STATUS;
  const bit = (index: number) => ((value >> index) & 1) === 1;
  const status = { value, present: bit(0), enabled: bit(1), visible: bit(2), functioning: bit(3) };
  const description = ids.map(describeId).find((text) => text !== undefined);
  return { path, type, hid, cids, uid, adr, status, description, errors };
}

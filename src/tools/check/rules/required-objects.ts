import { isFault } from '../../../core/steps.js';
import { ancestry, childOf } from '../../../core/paths.js';
import { hexDigits } from '../../../core/text.js';
import { decodeIds, FUNCTIONING, PRESENT } from '../../../events/devices.js';
import { normalizeId } from '../../../drivers/devices/known-ids.js';
import { decodeResources } from '../../../drivers/resources/decode.js';
import { decodeBlocks } from '../../../drivers/wmi/blocks.js';
import type { RuleContext } from '../context.js';
import { propertySets } from '../driver-demands.js';
import { family } from '../rule.js';
import type { CheckRun } from '../runs.js';

type Requirement = readonly [kind: string, objects: string];

/** What ACPI 6.5 requires of an object by its type or its ID. Either side of a `|` will do. */
export const BY_KIND: Readonly<Record<string, Requirement>> = {
  PowerResource: ['a power resource', '_ON _OFF _STA'],
  ThermalZone: ['a thermal zone', '_TMP'],
  ACPI0001: ['an SMBus host controller', '_EC'],
  ACPI0002: ['a smart battery subsystem', '_SBS'],
  ACPI0003: ['a power source', '_PSR'],
  ACPI0005: ['an SMBus host controller', '_EC'],
  ACPI0007: ['a processor', '_UID'],
  ACPI0008: ['an ambient light sensor', '_ALI'],
  ACPI000D: ['a power meter', '_PMC'],
  ACPI000E: ['a time and alarm device', '_GCP'],
  ACPI000F: ['a user presence sensor', '_UPD'],
  ACPI0010: ['a processor container', '_UID'],
  ACPI0013: ['a generic event device', '_CRS'],
  PNP0A03: ['a PCI host bridge', '_CRS'],
  PNP0A08: ['a PCI host bridge', '_CRS'],
  PNP0C09: ['an embedded controller', '_CRS'],
  PNP0C0A: ['a battery', '_BIF|_BIX _BST'],
  PNP0C0D: ['a lid', '_LID'],
  PNP0C0F: ['a PCI interrupt link', '_PRS _CRS _SRS'],
  PNP0C80: ['a memory device', '_CRS'],
};

const PROCESSOR_COMPANIONS = { _PSS: '_PCT', _TSS: '_PTC' };

/**
 * The objects that are of no use without others, by type or ID. Vendors' thermal drivers put `_PSS` and `_PSV`
 * in other kinds of device, where they stand alone.
 */
const COMPANIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Device: { _BCL: '_BCM', _BCM: '_BCL' },
  Processor: PROCESSOR_COMPANIONS,
  ThermalZone: { _PSV: '_TC1 _TC2 _TSP|_TFP' },
  ACPI0007: PROCESSOR_COMPANIONS,
  PNP0C0B: { _FSL: '_FIF _FPS _FST' },
};

/** Objects that a device lacks, and the words that lead up to their names. */
interface Lack {
  readonly reason: string;
  readonly objects: string;
}

type RunsByPath = ReadonlyMap<string, CheckRun>;

/** What Linux's driver for an ID requires because of what another object of the device gives. */
const BY_RESULT: Readonly<
  Record<string, (device: string, runs: RunsByPath, context: RuleContext) => Lack[]>
> = {
  ACPI0013: eventMethods,
  PNP0C14: wmiMethods,
  PRP0001: compatibleProperty,
};

const CHECKED_TYPES = ['Device', 'Processor', 'PowerResource', 'ThermalZone'];

export const requiredObjects = family({
  rules: {
    'missing-object': { severity: 'warning', summary: 'a device lacks an object that its kind must have' },
  },

  conclude(runs, context) {
    const byPath = new Map(runs.map((run) => [run.path, run]));
    for (const { path, type, table } of context.acpi.namespace.walk()) {
      if (table === undefined || !CHECKED_TYPES.includes(type)) continue;
      // The _STA of a power resource says whether it is on, and not whether it is there.
      const statuses = ancestry(path).flatMap((scope) =>
        type === 'PowerResource' ? [] : (byPath.get(childOf(scope, '_STA')) ?? []),
      );
      if (statuses.some(isNeverThere)) continue;
      const identities = ['_HID', '_CID'].flatMap((name) => byPath.get(childOf(path, name)) ?? []);
      const ids = identities.flatMap(({ result }) => decodeIds(result)).map(normalizeId);
      const has = (name: string) => /^\w+$/.test(name) && exists(childOf(path, name), context);
      const kinds = [type, ...ids];
      const companions = kinds.flatMap((key) => Object.entries(COMPANIONS[key] ?? {}));
      const lacks = [
        ...kinds.flatMap((key) => {
          const [kind, objects] = BY_KIND[key] ?? [];
          return objects ? { reason: `is ${kind} but has no`, objects } : [];
        }),
        ...companions.flatMap(([name, objects]) =>
          has(name) ? { reason: `has ${name} but no`, objects } : [],
        ),
        ...ids.flatMap((id) => BY_RESULT[id]?.(path, byPath, context) ?? []),
      ].flatMap(({ reason, objects }) => {
        const missing = objects.split(' ').filter((choices) => !choices.split('|').some(has));
        return missing.length > 0 ? `${reason} ${missing.join(', ').replaceAll('|', ' or ')}` : [];
      });
      if (lacks.length === 0) continue;
      context.report('missing-object', {
        path,
        message: `${path} ${[...new Set(lacks)].join(', and ')}`,
        dependsOn: [...statuses, ...identities].flatMap((run) => run.dependsOn),
      });
    }
  },
});

/** Each interrupt of a generic event device needs a method (Linux's drivers/acpi/evged.c). */
function eventMethods(device: string, runs: RunsByPath): Lack[] {
  const { result } = runs.get(childOf(device, '_CRS')) ?? {};
  try {
    return (result instanceof Uint8Array ? decodeResources(result) : []).flatMap((resource) => {
      const [number] = 'interrupts' in resource ? resource.interrupts : [];
      if (number === undefined || !('trigger' in resource)) return [];
      const own = number <= 0xff ? `|_${resource.trigger === 'Edge' ? 'E' : 'L'}${hexDigits(number, 2)}` : '';
      return { reason: `has the interrupt ${number} but no`, objects: `_EVT${own}` };
    });
  } catch (error) {
    // A template that cannot be decoded has a rule of its own.
    if (!isFault(error)) throw error;
    return [];
  }
}

/** Linux drops a block without its method, and skips one without instances (drivers/platform/x86/wmi.c). */
function wmiMethods(device: string, runs: RunsByPath, { acpi }: RuleContext): Lack[] {
  const { result } = runs.get(childOf(device, '_WDG')) ?? {};
  const blocks = result instanceof Uint8Array ? decodeBlocks(acpi, device, result) : [];
  return blocks.flatMap(({ guid, instances, methods }) =>
    methods
      .filter(({ required, name }) => required && instances > 0 && /^\w+$/.test(name))
      .map(({ name }) => ({ reason: `lists the WMI block ${guid} but has no`, objects: name })),
  );
}

/** The property of a device above will also do (Linux's drivers/acpi/property.c). */
function compatibleProperty(device: string, runs: RunsByPath): Lack[] {
  const isGiven = ancestry(device)
    .flatMap((scope) => propertySets(runs.get(childOf(scope, '_DSD'))?.result ?? null))
    .some(({ properties }) => properties.some((pair) => Array.isArray(pair) && pair[0] === 'compatible'));
  return isGiven
    ? []
    : [{ reason: 'has the ID PRP0001 but its _DSD has no property', objects: '"compatible"' }];
}

/** Whether a run of `_STA` shows a device to be absent, whatever the unknown fields hold. */
export function isNeverThere({ result, dependsOn }: CheckRun): boolean {
  return typeof result === 'bigint' && !(result & (PRESENT | FUNCTIONING)) && dependsOn.length === 0;
}

/** An object in a branch that did not run counts, since it may run on the real machine. */
function exists(path: string, context: RuleContext<'missing-object'>): boolean {
  return context.acpi.namespace.has(path) || context.declarationOf(path) !== undefined;
}

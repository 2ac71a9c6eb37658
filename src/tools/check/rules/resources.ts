import { append } from '../../../core/collections.js';
import { AmlError } from '../../../core/error.js';
import { ancestry, childOf, parentOf } from '../../../core/paths.js';
import { hex, quote } from '../../../core/text.js';
import { decodeIds } from '../../../events/devices.js';
import { decodeResources } from '../../../drivers/resources/decode.js';
import type { Resource } from '../../../drivers/resources/resource.js';
import type { RuleContext } from '../context.js';
import { family } from '../rule.js';
import type { CheckRun } from '../runs.js';

type ResourceRule = 'duplicate-uid' | 'resource-template' | 'resource-range';
type Runs = ReadonlyMap<string, CheckRun>;

const TEMPLATES = new Set(['_CRS', '_PRS', '_DMA', '_AEI']);

export const resources = family<ResourceRule>({
  rules: {
    'duplicate-uid': {
      severity: 'warning',
      summary: 'two devices that are present have the same _HID and _UID',
    },
    'resource-template': { severity: 'error', summary: 'a resource template cannot be decoded' },
    'resource-range': { severity: 'warning', summary: "a resource's minimum, maximum and length disagree" },
  },

  conclude(all, context) {
    const runs = new Map(all.map((run) => [run.path, run]));
    checkIds(runs, context);
    for (const run of runs.values()) if (TEMPLATES.has(run.name)) checkTemplate(run, runs, context);
  },
});

/** Gives the unknown fields that a device's presence hinges on, or `undefined` if it is absent. */
function presenceOf(device: string, runs: Runs): string[] | undefined {
  const statuses = ancestry(device).flatMap((scope) => runs.get(childOf(scope, '_STA')) ?? []);
  // The children of a device that is absent but functioning are still enumerated (ACPI 6.5, 6.3.7).
  const isPresent = ({ path, result }: CheckRun) =>
    typeof result === 'bigint' && (result & (parentOf(path) === device ? 1n : 9n)) !== 0n;
  return statuses.every(isPresent) ? statuses.flatMap(({ dependsOn }) => dependsOn) : undefined;
}

function checkIds(runs: Runs, context: RuleContext<ResourceRule>): void {
  const devices = new Map<string, { device: string; dependsOn: string[] }[]>();
  for (const { name, path, result: uid, dependsOn: unknowns } of runs.values()) {
    if (name !== '_UID' || (typeof uid !== 'bigint' && typeof uid !== 'string')) continue;
    const device = parentOf(path);
    const hid = runs.get(childOf(device, '_HID'));
    const presence = presenceOf(device, runs);
    // IDs that are read from unknown settings are all alike here, and need not be on the machine.
    if (!hid || !presence || unknowns.length + hid.dependsOn.length > 0) continue;
    const [id] =
      typeof hid.result === 'bigint' || typeof hid.result === 'string' ? decodeIds(hid.result) : [];
    if (id === undefined) continue;
    const declaration = context.declarationOf(device);
    const dependsOn = [...presence, ...(declaration ? context.unknownsBefore(declaration) : [])];
    append(devices, `_HID ${quote(id)} and _UID ${quote(String(uid))}`, { device, dependsOn });
  }
  for (const [ids, [first, ...others]] of devices) {
    if (!first) continue;
    for (const { device, dependsOn: own } of others) {
      const dependsOn = [...first.dependsOn, ...own];
      context.report('duplicate-uid', {
        path: device,
        message: `${device} has ${ids}, as ${first.device} does`,
        dependsOn,
        severity: dependsOn.length > 0 ? 'note' : 'warning',
      });
    }
  }
}

function checkTemplate(run: CheckRun, runs: Runs, context: RuleContext<ResourceRule>): void {
  const { path, result } = run;
  const dependsOn = presenceOf(parentOf(path), runs);
  if (!(result instanceof Uint8Array) || !dependsOn) return;
  const isFromUnknowns = run.dependsOn.length > 0;
  try {
    const message = decodeResources(result)
      .map(rangeFault)
      .find((fault) => fault !== undefined);
    if (message !== undefined && !isFromUnknowns)
      context.report('resource-range', { path, message: `${path} ${message}`, run, dependsOn });
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    const message = `in the result of ${path}, ${error.reason}`;
    const severity = isFromUnknowns ? 'note' : 'error';
    context.report('resource-template', { path, message, code: error.code, run, dependsOn, severity });
  }
}

/** Applies ACPI 6.5, table 6.44. A length of 0 is how firmware turns a descriptor off. */
function rangeFault(resource: Resource): string | undefined {
  if (!('minimumFixed' in resource) || resource.length === 0n) return undefined;
  const { minimum, maximum, length, minimumFixed, maximumFixed } = resource;
  const room = maximum - minimum + 1n;
  if (minimumFixed && maximumFixed ? length === room : length <= room) return undefined;
  return `has a range from ${hex(minimum)} to ${hex(maximum)} with the length ${hex(length)}`;
}

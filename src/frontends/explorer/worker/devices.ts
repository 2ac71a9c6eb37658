import { hex, printable } from '../../../core/text.js';
import {
  AmlError,
  decodeResources,
  describeResource,
  listDevicesAsync,
  type Acpi,
  type DeviceInfo,
} from '../../../index.js';
import { describeStatus } from '../../text/listings/devices.js';

export interface DeviceSummary {
  readonly path: string;
  readonly ids: string;
  readonly description: string;
  readonly present: boolean;
  readonly status: string;
  readonly resources: readonly string[];
  readonly errors: readonly string[];
  /** The unknown fields that the status hinges on. */
  readonly statusReads: readonly string[];
  /** The fields that `_CRS` read from simulated hardware. */
  readonly resourceReads: readonly string[];
}

export async function describeDevices(
  acpi: Acpi,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<DeviceSummary[]> {
  const reads = new Map<string, Set<string>>();
  let current = new Set<string>();
  const stop = acpi.trace((event) => {
    if (event.kind === 'call' && event.depth === 0) reads.set(event.path, (current = new Set()));
    else if (event.kind === 'access' && !event.access.write && event.access.field) {
      // Outside any method, the object that was evaluated is itself the field.
      if (event.depth === 0) reads.set(event.access.field, new Set([event.access.field]));
      else current.add(event.access.field);
    }
  });
  try {
    const found = await listDevicesAsync(acpi, { signal });
    const devices: DeviceSummary[] = [];
    for (const device of found) {
      const { path, status } = device;
      onProgress(devices.length / found.length);
      const { resources, errors } = await readResources(acpi, device, signal);
      devices.push({
        path,
        ids: formatIds(device),
        description: device.description ?? (device.type === 'Device' ? '' : device.type),
        present: status.present,
        status: describeStatus(status),
        resources,
        errors: [...device.errors, ...errors].map(printable),
        statusReads: device.dependsOn ?? [],
        resourceReads: [...(reads.get(`${path}._CRS`) ?? [])],
      });
    }
    return devices;
  } finally {
    stop();
  }
}

function formatIds({ hid, cids, uid, adr }: DeviceInfo): string {
  const ids = [hid, ...cids, uid !== undefined && `UID ${uid}`, adr !== undefined && `ADR ${hex(adr, 8)}`];
  return printable(ids.filter(Boolean).join(', '));
}

async function readResources(acpi: Acpi, { path }: DeviceInfo, signal: AbortSignal) {
  if (!acpi.namespace.has(`${path}._CRS`)) return { resources: [], errors: [] };
  try {
    const template = await acpi.evaluateAsync(`${path}._CRS`, { signal });
    if (!(template instanceof Uint8Array)) return { resources: [], errors: ['_CRS: it gives no buffer'] };
    return { resources: decodeResources(template).map(describeResource).map(printable), errors: [] };
  } catch (error) {
    if (!(error instanceof AmlError) || signal.aborted) throw error;
    return { resources: [], errors: [`_CRS: ${error.code}: ${error.reason}`] };
  }
}

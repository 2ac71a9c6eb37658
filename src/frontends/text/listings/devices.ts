import { hex, plural, printable } from '../../../core/text.js';
import { findDevicesAsync, listDevicesAsync, type Acpi, type DeviceInfo } from '../../../index.js';
import { printColumns } from '../columns.js';
import { printRecords } from '../json.js';
import { printWarning, WARNINGS_SHOWN, type Output } from '../output.js';

export interface DeviceFilter {
  readonly path?: string | undefined;
  /** A `_HID` or `_CID`. */
  readonly id?: string | undefined;
  /** Whether to print every fault, however many. */
  readonly verbose?: boolean | undefined;
}

const HEADING = ['PATH', 'HID', 'CID', 'UID', 'ADR', 'STATUS', 'DESCRIPTION'];

export async function showDevices(
  acpi: Acpi,
  out: Output,
  { path, id, verbose }: DeviceFilter,
  signal?: AbortSignal,
): Promise<void> {
  const found = await (id === undefined
    ? listDevicesAsync(acpi, { signal })
    : findDevicesAsync(acpi, id, { signal }));
  const within = new Set(Array.from(acpi.namespace.walk(path), (node) => node.path));
  const devices = found.filter((device) => within.has(device.path));
  if (out.json) {
    printRecords(out, devices);
    return;
  }
  printColumns(out, HEADING, devices.map(toRow));
  const faults = devices.flatMap((device) => device.errors.map((error) => `${device.path}.${error}`));
  const shown = verbose ? faults : faults.slice(0, WARNINGS_SHOWN);
  for (const fault of shown) printWarning(out, fault);
  if (shown.length < faults.length)
    printWarning(out, `${plural(faults.length - shown.length, 'more warning')}; --verbose prints all`);
}

function toRow({ path, hid = '', cids, uid = '', adr, status, description = '' }: DeviceInfo): string[] {
  const address = adr === undefined ? '' : hex(adr, 8);
  return [path, hid, cids.join(','), String(uid), address, describeStatus(status), description].map(
    printable,
  );
}

export function describeStatus({
  value,
  present,
  enabled,
  visible,
  functioning,
}: DeviceInfo['status']): string {
  const lacks = [!enabled && 'disabled', !visible && 'hidden', !functioning && 'failed'].filter(Boolean);
  return `${hex(value, 2)} ${present ? lacks.join(',') || 'present' : 'absent'}`;
}

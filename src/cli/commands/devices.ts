import { hex, printable } from '../../core/text.js';
import { findDevices, listDevices, type Acpi, type DeviceInfo } from '../../index.js';
import { printColumns } from '../columns.js';
import { jsonLine } from '../json.js';
import { parsePath } from '../options.js';
import { printWarning, type Output } from '../output.js';
import { listing, type CommandSpec } from './command.js';

export interface DeviceFilter {
  readonly path?: string | undefined;
  /** A `_HID` or `_CID`. */
  readonly id?: string | undefined;
}

const HEADING = ['PATH', 'HID', 'CID', 'UID', 'ADR', 'STATUS', 'DESCRIPTION'];

export const devicesCommand: CommandSpec<DeviceFilter> = {
  name: 'devices',
  summary: 'list the devices with their IDs and status',
  examples: ['--sample', '--sample --id PNP0C0A --json', `acpidump.txt --path '\\_SB.PCI0' --fill 0xFF`],
  addOptions: (command) =>
    command
      .option('-p, --path <path>', 'only at and below this path', parsePath)
      .option('--id <id>', 'only those with this _HID or _CID'),
  run: listing(showDevices),
};

export function showDevices(acpi: Acpi, out: Output, { path, id }: DeviceFilter = {}): void {
  const within = new Set(Array.from(acpi.namespace.walk(path), (node) => node.path));
  const found = id === undefined ? listDevices(acpi) : findDevices(acpi, id);
  const devices = found.filter((device) => within.has(device.path));
  if (out.json) return devices.forEach((device) => out.print(jsonLine(device)));
  printColumns(out, HEADING, devices.map(toRow));
  for (const device of devices) {
    for (const error of device.errors) printWarning(out, `${device.path}.${error}`);
  }
}

function toRow({ path, hid = '', cids, uid = '', adr, status, description = '' }: DeviceInfo): string[] {
  const address = adr === undefined ? '' : hex(adr, 8);
  return [path, hid, cids.join(','), String(uid), address, describeStatus(status), description].map(
    printable,
  );
}

function describeStatus({ value, present, enabled, visible, functioning }: DeviceInfo['status']): string {
  const lacks = [!enabled && 'disabled', !visible && 'hidden', !functioning && 'failed'].filter(Boolean);
  return `${hex(value, 2)} ${present ? lacks.join(',') || 'present' : 'absent'}`;
}

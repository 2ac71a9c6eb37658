import { lastName } from '../../../core/paths.js';
import { hex, plural, printable } from '../../../core/text.js';
import type { Acpi, DeviceInfo } from '../../../index.js';
import type { Witness } from '../../../tools/solve/index.js';
import { printColumns } from '../columns.js';
import { printRecords } from '../json.js';
import { printWarning, WARNINGS_SHOWN, type Output } from '../output.js';
import { formatUnknowns } from '../sites.js';
import { formatSettings, witnessToJson } from '../solutions.js';

export interface DeviceFilter {
  readonly path?: string | undefined;
  /** A `_HID` or `_CID`. */
  readonly id?: string | undefined;
  /** Whether to print every fault, however many. */
  readonly verbose?: boolean | undefined;
}

/** With a witness, the device has the wanted ID only under those settings. */
export type ListedDevice = DeviceInfo & { readonly witness?: Witness };

const HEADING = ['PATH', 'HID', 'CID', 'UID', 'ADR', 'STATUS', 'DEPENDS ON', 'DESCRIPTION'];

export function showDevices(
  acpi: Acpi,
  out: Output,
  found: readonly ListedDevice[],
  { path, id = '', verbose }: DeviceFilter,
): void {
  const within = new Set(Array.from(acpi.namespace.walk(path), (node) => node.path));
  const devices = found.filter((device) => within.has(device.path));
  if (out.json) {
    printRecords(
      out,
      devices.map(({ witness, ...device }) => ({ ...device, witness: witness && witnessToJson(witness) })),
    );
    return;
  }
  printColumns(out, HEADING, devices.map(toRow));
  const note = (text: string) => out.print(`${out.colors.cyan('note:')} ${printable(text)}`);
  for (const { path, witness } of devices)
    if (witness) note(`${path} has the ID ${id} under other settings, such as ${formatSettings(witness)}`);
  if (devices.some(({ dependsOn }) => dependsOn))
    note(
      'a status with ? hinges on fields that the tables do not hold; "solve --present DEVICE" finds values for them',
    );
  const faults = devices.flatMap((device) => device.errors.map((error) => `${device.path}.${error}`));
  const shown = verbose ? faults : faults.slice(0, WARNINGS_SHOWN);
  for (const fault of shown) printWarning(out, fault);
  if (shown.length < faults.length)
    printWarning(out, `${plural(faults.length - shown.length, 'more warning')}; --verbose prints all`);
}

function toRow(device: DeviceInfo): string[] {
  const { path, hid = '', cids, uid = '', adr, status, dependsOn, description = '' } = device;
  const address = adr === undefined ? '' : hex(adr, 8);
  const state = describeStatus(status) + (dependsOn ? '?' : '');
  const unknowns = formatUnknowns(dependsOn?.map(lastName) ?? [], false);
  return [path, hid, cids.join(','), String(uid), address, state, unknowns, description].map(printable);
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

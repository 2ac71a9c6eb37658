import { findDevicesAsync, listDevicesAsync, type Acpi } from '../../../index.js';
import { findingHiddenIds } from '../../../tools/solve/hidden-ids.js';
import { showDevices, type DeviceFilter, type ListedDevice } from '../../text/listings/devices.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import { withMachineFlags } from '../boot/witness.js';
import { runWithProgress } from '../terminal/progress.js';

export async function perform(
  acpi: Acpi,
  out: Output,
  options: DeviceFilter & MachineFlags,
  signal?: AbortSignal,
): Promise<void> {
  const { id } = options;
  const devices = await (id === undefined
    ? listDevicesAsync(acpi, { signal })
    : withId(acpi, id, options, signal));
  showDevices(acpi, out, devices, options);
}

/** Lists the devices that have the ID, and then those that would have it under other settings. */
async function withId(
  acpi: Acpi,
  id: string,
  flags: MachineFlags,
  signal?: AbortSignal,
): Promise<ListedDevice[]> {
  const found = await findDevicesAsync(acpi, id, { signal });
  const hidden = await runWithProgress((show) => {
    show('Looking for settings that give the ID');
    return findingHiddenIds(acpi, id, found);
  }, signal);
  if (hidden.size === 0) return found;
  // The search boots copies of the machine, which have neither of these.
  const honoured = { ...flags, script: [], query: [] };
  const others = (await listDevicesAsync(acpi, { signal })).flatMap((device) => {
    const witness = hidden.get(device.path);
    return witness ? { ...device, witness: withMachineFlags(witness, honoured) } : [];
  });
  return [...found, ...others];
}

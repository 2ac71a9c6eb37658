import { showDevices, type DeviceFilter } from '../../text/listings/devices.js';
import { parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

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

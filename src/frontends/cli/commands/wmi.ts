import { showWmi, type WmiFilter } from '../../text/listings/wmi.js';
import { parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

export const wmiCommand: CommandSpec<WmiFilter> = {
  name: 'wmi',
  summary: 'list the WMI blocks with their classes and methods',
  examples: ['acpidump.txt', 'acpidump.txt --path _SB.AMW0 --json'],
  addOptions: (command) => command.option('-p, --path <path>', 'only at and below this path', parsePath),
  run: listing(showWmi),
};

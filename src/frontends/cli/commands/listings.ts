import type { DeviceFilter } from '../../text/listings/devices.js';
import type { FieldFilter } from '../../text/listings/fields.js';
import type { NamespaceFilter } from '../../text/listings/namespace.js';
import type { WmiFilter } from '../../text/listings/wmi.js';
import { SHORT_SPACE_NAMES } from '../../text/spaces.js';
import { readInteger } from '../options/values.js';
import type { CommandSpec } from './spec.js';

const PATH = {
  short: 'p',
  value: 'path',
  isPath: true,
  only: 'shell',
  summary: 'only at and below this path',
} as const;
const PATTERN = { value: 'pattern', summary: 'only names that match; * and ? are wildcards' };
const BELOW_SCOPE = { usage: '[PATH]', completion: ['scopes'] } as const;

export const namespaceCommand: CommandSpec<NamespaceFilter> = {
  name: 'namespace',
  summary: 'print the tree of names',
  examples: ['--sample --depth 2', `--sample --path '\\_SB.BAT0'`, `--sample --type Method --pattern '_Q??'`],
  options: {
    path: { ...PATH, summary: 'start here' },
    type: {
      short: 't',
      value: 'types',
      completion: 'types',
      summary: 'only these types, such as Device,Method',
    },
    pattern: PATTERN,
    depth: {
      short: 'd',
      value: 'levels',
      summary: 'go no deeper than this',
      parse: (text) => Number(readInteger('the depth', text)),
    },
  },
  repl: {
    ...BELOW_SCOPE,
    worksWhileStopped: true,
    examples: ['namespace \\_SB --depth 1', 'namespace --type Method'],
  },
  load: async () => ({ perform: (await import('../../text/listings/namespace.js')).showNamespace }),
};

export const devicesCommand: CommandSpec<DeviceFilter> = {
  name: 'devices',
  summary: 'list the devices with their IDs and status',
  examples: ['--sample', '--sample --id PNP0C0A --json', `acpidump.txt --path '\\_SB.PCI0' --fill 0xFF`],
  options: {
    path: PATH,
    id: { value: 'id', summary: 'only those with this _HID or _CID, now or under some setting' },
    verbose: { only: 'repl', summary: 'print every warning' },
  },
  repl: { ...BELOW_SCOPE, examples: ['devices \\ --id PNP0C0A'] },
  load: () => import('../actions/devices.js'),
};

export const wmiCommand: CommandSpec<WmiFilter> = {
  name: 'wmi',
  summary: 'list the WMI blocks with their classes and methods',
  examples: ['acpidump.txt', 'acpidump.txt --path _SB.AMW0 --json'],
  options: { path: PATH },
  repl: { ...BELOW_SCOPE, examples: ['wmi \\'] },
  load: async () => ({ perform: (await import('../../text/listings/wmi.js')).showWmi }),
};

export const fieldsCommand: CommandSpec<FieldFilter> = {
  name: 'fields',
  summary: 'list the registers that fields name',
  examples: ['--sample --space ec', `--sample --pattern 'B*' --values`, 'acpidump.txt --space ec --json'],
  options: {
    path: { ...PATH, summary: 'only at and below this path, or in this region' },
    space: {
      short: 's',
      value: 'space',
      completion: 'spaces',
      summary: `only in ${SHORT_SPACE_NAMES}, indexed, or any space by name or ID`,
    },
    pattern: PATTERN,
    values: { summary: 'read each field from the simulated hardware' },
  },
  repl: { usage: '[PATH]', completion: ['paths'], examples: ['fields \\ --space ec --values'] },
  load: async () => ({ perform: (await import('../../text/listings/fields.js')).showFields }),
};

export interface TablesFlags {
  readonly load?: boolean;
  readonly extract?: string;
  readonly force?: boolean;
}

export const tablesCommand: CommandSpec<TablesFlags> = {
  name: 'tables',
  summary: 'list the tables, or extract them',
  examples: ['--sample', 'acpidump.txt --no-load --json', 'acpidump.txt --extract tables'],
  options: {
    load: { negated: true, only: 'shell', summary: 'only install the tables; run no AML' },
    extract: {
      only: 'shell',
      short: 'x',
      value: 'folder',
      summary: 'write each table to a file in this folder',
    },
    force: { only: 'shell', summary: 'let --extract replace files' },
  },
  repl: { summary: 'list the tables', worksWhileStopped: true },
  load: () => import('../actions/tables.js'),
};

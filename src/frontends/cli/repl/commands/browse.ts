import { parseName } from '../../../../core/name.js';
import { findDevicesAsync, listDevicesAsync } from '../../../../index.js';
import { printDevices } from '../../../text/listings/devices.js';
import { showFields } from '../../../text/listings/fields.js';
import { showNamespace } from '../../../text/listings/namespace.js';
import { readInteger } from '../../options/values.js';
import { showDisassembly } from '../../commands/disassemble.js';
import type { ReplCommand } from '../command.js';
import { anyOf, paths, scopes, spaces } from '../completion.js';
import type { Session } from '../session.js';
import { printInPortions, runStoppably } from '../stoppable.js';
import { tableLabels } from './tables.js';

const PATTERN = { value: 'PATTERN', summary: 'only the names that match; * and ? are wildcards' };

export const cd: ReplCommand = {
  name: 'cd',
  usage: '[PATH]',
  summary: 'change the current scope',
  details: 'Without a path it goes to the root. ^ or .. is the scope above.',
  examples: ['cd \\_SB.PCI0', 'cd ^'],
  completion: [scopes],
  run: ({ scope }, { words: [path = '\\'] }) => scope.enter(path),
};

export const ls: ReplCommand = {
  name: 'ls',
  usage: '[PATH]',
  summary: 'list the names in a scope, without running anything',
  completion: [paths],
  run: (session, { words: [path], signal }) =>
    printInPortions(session.out, signal, (out) =>
      showNamespace(session.acpi, out, { path: startOf(session, path), depth: 1 }),
    ),
};

export const find: ReplCommand = {
  name: 'find',
  usage: 'PATTERN',
  summary: 'search the whole namespace for a name',
  details:
    '* and ? are wildcards; without them, any part may match. With a . or \\, whole paths are searched.',
  examples: ['find _BST', 'find _Q*', 'find *.EC0.*'],
  run: ({ acpi, out }, { words: [pattern], signal }) =>
    printInPortions(out, signal, (held) => showNamespace(acpi, held, { pattern })),
};

export const namespace: ReplCommand = {
  name: 'namespace',
  usage: '[PATH]',
  options: {
    type: {
      value: 'TYPE',
      summary: 'only these types, such as Device,Method',
      completion: ({ acpi }) => Array.from(acpi.namespace.walk(), ({ type }) => type),
    },
    pattern: PATTERN,
    depth: { value: 'N', summary: 'only this many levels' },
  },
  summary: 'show the tree below a scope',
  examples: ['namespace \\_SB --depth 1', 'namespace --type Method'],
  completion: [scopes],
  run: (session, { words: [path], options, signal }) =>
    printInPortions(session.out, signal, (out) =>
      showNamespace(session.acpi, out, {
        path: startOf(session, path),
        type: options.get('type'),
        pattern: options.get('pattern'),
        depth: readDepth(options.get('depth')),
      }),
    ),
};

export const devices: ReplCommand = {
  name: 'devices',
  usage: '[PATH]',
  options: {
    id: { value: 'ID', summary: 'only those with this _HID or _CID' },
    verbose: { summary: 'print every warning' },
  },
  summary: 'list the devices below a scope, with their IDs and status',
  examples: ['devices \\ --id PNP0C0A'],
  completion: [scopes],
  async run(session, { words: [path], options, signal }) {
    const { acpi, flags } = session;
    const filter = { path: startOf(session, path), verbose: options.has('verbose') || flags.verbose };
    const id = options.get('id');
    const found = await (id === undefined
      ? listDevicesAsync(acpi, { signal })
      : findDevicesAsync(acpi, id, { signal }));
    await printInPortions(session.out, signal, (out) => printDevices(acpi, out, found, filter));
  },
};

export const fields: ReplCommand = {
  name: 'fields',
  usage: '[PATH]',
  options: {
    space: { value: 'SPACE', summary: 'only those in one address space', completion: spaces },
    pattern: PATTERN,
    values: { summary: 'read each field too' },
  },
  summary: 'list the fields below a scope, with their addresses',
  examples: ['fields \\ --space ec --values'],
  completion: [paths],
  run: (session, { words: [path], options, signal }) =>
    printInPortions(session.out, signal, (out) =>
      showFields(
        session.acpi,
        out,
        {
          path: startOf(session, path),
          space: options.get('space'),
          pattern: options.get('pattern'),
          values: options.has('values'),
        },
        signal,
      ),
    ),
};

export const disassemble: ReplCommand = {
  name: 'disassemble',
  usage: '[PATH|TABLE|LOCATION]',
  summary: 'show an object, a table or a location as ASL; by default the DSDT',
  examples: [
    'disassemble \\_SB.BAT0._STA',
    'disassemble \\_SB.BAT0',
    'disassemble DSDT',
    'disassemble DSDT+0x200',
  ],
  completion: [anyOf(paths, tableLabels)],
  run: (session, { words: [target], signal }) =>
    runStoppably(session, signal, (out) => {
      const { acpi, scope } = session;
      if (target === undefined || !parseName(target)) return showDisassembly(acpi, out, target);
      // A data table has nothing to show, so an object of that name wins over it.
      const table = acpi.tables.find(target);
      const isTable = table && (table.holdsAml || !scope.find(target));
      showDisassembly(acpi, out, isTable ? target : scope.resolve(target).path);
    }),
};

function startOf({ scope }: Session, path: string | undefined): string {
  return path === undefined ? scope.path : scope.resolve(path).path;
}

function readDepth(word: string | undefined): number | undefined {
  return word === undefined ? undefined : Number(readInteger('the depth', word));
}

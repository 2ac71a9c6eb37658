import { AmlError } from '../../../core/error.js';
import type { CommandSpec } from './spec.js';

export interface DisassembleFlags {
  readonly table?: string;
  readonly method?: string;
  readonly path?: string;
  readonly at?: string;
  readonly all?: boolean;
}

function parseLocation(text: string): string {
  if (text.includes('+')) return text;
  throw new AmlError('AE_BAD_PARAMETER', 'give a table and an offset, such as DSDT+0x1234');
}

/** Each of these flags rules out those after it. The REPL takes a word in their place. */
const before = (...conflicts: string[]) => ({ only: 'shell', conflicts }) as const;

export const disassembleCommand: CommandSpec<DisassembleFlags> = {
  name: 'disassemble',
  summary: 'print a table, an object or a location as ASL',
  examples: [
    '--sample > dsdt.asl',
    '--sample --table SSDT1',
    '--sample --path _SB.BAT0',
    '--sample --at DSDT+0x200',
  ],
  options: {
    table: {
      ...before('method', 'path', 'at', 'all'),
      short: 't',
      value: 'label',
      summary: 'this table (default: the DSDT)',
    },
    method: {
      ...before('path', 'at', 'all'),
      short: 'm',
      value: 'path',
      isPath: true,
      summary: 'only this method',
    },
    path: {
      ...before('at', 'all'),
      value: 'path',
      isPath: true,
      summary: 'only this device, or any other object',
    },
    at: {
      ...before('all'),
      value: 'location',
      parse: parseLocation,
      summary: 'the lines around a location, such as DSDT+0x1234',
    },
    all: { only: 'shell', summary: 'every table that holds AML' },
  },
  repl: {
    usage: '[PATH|TABLE|LOCATION]',
    details: 'Without a word it prints the DSDT.',
    examples: ['disassemble \\_SB.BAT0._STA', 'disassemble DSDT', 'disassemble DSDT+0x200'],
    completion: [['paths', 'tables']],
    worksWhileStopped: true,
  },
  load: () => import('../actions/disassemble.js'),
};

import type { ReferenceOptions } from '../../../index.js';
import { SHORT_SPACE_NAMES } from '../../text/spaces.js';
import type { CommandSpec } from './spec.js';

export interface RefsFlags extends ReferenceOptions {
  readonly path?: string;
  readonly space?: string;
  readonly address?: string;
  readonly length?: string;
  readonly pci?: string;
}

export const refsCommand: CommandSpec<RefsFlags> = {
  name: 'refs',
  summary: 'find who declares and uses a name or a register',
  examples: [
    `--sample --path '\\_TZ.C2DK' --callers`,
    '--sample --space ec --address 0x02',
    'acpidump.txt --pci 00:02.0 --address 0xFC --json',
  ],
  options: {
    path: {
      only: 'shell',
      short: 'p',
      value: 'path',
      isPath: true,
      conflicts: ['space', 'address', 'length', 'pci'],
      summary: 'this name, which need not exist',
    },
    space: {
      only: 'shell',
      short: 's',
      value: 'space',
      summary: `the address is in ${SHORT_SPACE_NAMES}, or any space by name or ID`,
    },
    address: { only: 'shell', value: 'address', summary: 'the fields at this address' },
    length: { value: 'bytes', summary: 'how many bytes from the address (default: 1)' },
    pci: { value: 'function', summary: 'the address is a register of this function, as lspci writes it' },
    direct: { summary: 'only the statements that spell the name' },
    callers: { summary: 'add the callers of callers, up to an event or a predefined method' },
  },
  repl: {
    usage: 'PATH|SPACE [ADDRESS]',
    examples: ['refs \\_TZ.C2DK --callers', 'refs ec 0x02'],
    completion: [['paths', 'spaces']],
    worksWhileStopped: true,
  },
  load: () => import('../actions/refs.js'),
};

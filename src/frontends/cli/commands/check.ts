import { collect } from '../options/spec.js';
import type { CommandSpec } from './spec.js';

export interface CheckFlags {
  readonly all?: boolean;
  readonly disable?: readonly string[];
  readonly log?: string;
  readonly rules?: boolean;
}

export const checkCommand: CommandSpec<CheckFlags> = {
  name: 'check',
  summary: 'find what is wrong with the tables, and why',
  examples: [
    'acpidump.txt',
    'acpidump.txt --all --disable name-conditional',
    'acpidump.txt --log dmesg.txt',
    'acpidump.txt --json',
    '--rules',
  ],
  failure: 'an error is certain, or the log has one',
  options: {
    all: { short: 'a', summary: 'print every finding, notes too' },
    disable: {
      value: 'rules',
      parse: collect,
      summary: 'turn rules off, with commas between them; may repeat',
    },
    log: {
      value: 'file',
      completion: 'files',
      summary: 'explain the ACPI errors in a kernel log; - is standard input, except in the REPL',
    },
    rules: { summary: 'list the rules' },
  },
  repl: {
    details: 'It works on a fresh boot of the same tables, so this machine stays as it is.',
    examples: ['check', 'check --all --disable name-conditional'],
  },
  load: () => import('../actions/check.js'),
};

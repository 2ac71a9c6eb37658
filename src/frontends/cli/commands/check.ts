import { SEVERITIES, type Severity } from '../../../tools/check/finding.js';
import { collect } from '../options/spec.js';
import type { CommandSpec } from './spec.js';

export interface CheckFlags {
  readonly all?: boolean;
  readonly baseline?: string;
  readonly disable?: readonly string[];
  readonly failOn?: Severity;
  readonly format?: 'text' | 'sarif';
  readonly log?: string;
  readonly rules?: boolean;
  readonly writeBaseline?: string;
}

export const checkCommand: CommandSpec<CheckFlags> = {
  name: 'check',
  summary: 'find what is wrong with the tables, and why',
  examples: [
    'acpidump.txt',
    'acpidump.txt --all --disable name-conditional',
    'acpidump.txt --log dmesg.txt',
    'acpidump.txt --json',
    'dsdt.asl --fail-on warning --baseline baseline.json',
    '--rules',
  ],
  failure: 'an error is certain or logged, or a finding reaches --fail-on',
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
    failOn: {
      value: 'severity',
      choices: SEVERITIES,
      only: 'shell',
      summary: 'exit with 1 if a finding is this bad or worse',
    },
    baseline: {
      value: 'file',
      completion: 'files',
      conflicts: ['log'],
      summary: 'leave out the findings that this file accepts',
    },
    writeBaseline: {
      value: 'file',
      only: 'shell',
      conflicts: ['log', 'baseline', 'failOn', 'format'],
      summary: 'accept all of the present findings in this file',
    },
    format: {
      value: 'format',
      choices: ['text', 'sarif'],
      only: 'shell',
      conflicts: ['log', 'json', 'rules'],
      summary: 'print the findings as text, or as a SARIF 2.1.0 log',
    },
    rules: { summary: 'list the rules' },
  },
  repl: {
    details: 'It works on a fresh boot of the same tables, so this machine stays as it is.',
    examples: ['check', 'check --all --disable name-conditional'],
  },
  load: () => import('../actions/check.js'),
};

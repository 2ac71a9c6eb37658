import type { CommandSpec } from './spec.js';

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
  repl: { worksWhileStopped: true },
  load: () => import('../actions/tables.js'),
};

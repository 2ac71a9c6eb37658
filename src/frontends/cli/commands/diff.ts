import type { CommandSpec } from './spec.js';

export interface DiffFlags {
  readonly moved?: boolean;
  readonly brief?: boolean;
}

export const diffCommand: CommandSpec<DiffFlags> = {
  name: 'diff',
  summary: 'list the objects that differ between two firmwares',
  usage: '[options] OLD NEW',
  details: 'OLD and NEW are each a dump, a table, an ASL file or a folder of tables.',
  examples: ['before.txt after.txt', 'before.txt after.txt --brief', 'old/dsdt.aml new/dsdt.aml --json'],
  failure: 'the two differ',
  options: {
    moved: { summary: 'also show the objects in which only an address differs' },
    brief: { summary: 'list the objects without their ASL' },
  },
  load: () => import('../actions/diff.js'),
};

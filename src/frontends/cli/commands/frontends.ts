import type { CommandSpec } from './spec.js';

export interface ExploreFlags {
  readonly output: string;
  readonly force?: boolean;
  readonly guess?: boolean;
}

export const exploreCommand: CommandSpec<ExploreFlags> = {
  name: 'explore',
  summary: 'write a web page for browsing and running the tables',
  examples: ['acpidump.txt --output laptop.html', '--output explorer.html'],
  options: {
    output: { short: 'o', value: 'file', required: true, summary: 'the page to write' },
    force: { summary: 'overwrite a file that is not such a page' },
    guess: { negated: true, summary: 'open the page with guessing off' },
  },
  load: () => import('../actions/explore.js'),
};

export const debugAdapterCommand: CommandSpec = {
  name: 'debug-adapter',
  summary: 'let an editor debug AML, through the Debug Adapter Protocol',
  examples: ['', '--guess'],
  load: () => import('../actions/debug-adapter.js'),
};

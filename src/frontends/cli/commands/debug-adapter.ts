import type { CommandSpec } from './spec.js';

export const debugAdapterCommand: CommandSpec = {
  name: 'debug-adapter',
  summary: 'let an editor debug AML, through the Debug Adapter Protocol',
  examples: ['', '--guess'],
  load: () => import('../actions/debug-adapter.js'),
};

import type { CommandSpec } from './spec.js';

export const apeiCommand: CommandSpec<{ exercise?: boolean }> = {
  name: 'apei',
  summary: 'describe the error interfaces, and name their faults',
  examples: ['acpidump.txt', 'hest.dat erst.dat --json', 'acpidump.txt --exercise'],
  options: { exercise: { summary: 'store a record and inject an error, on simulated firmware' } },
  load: () => import('../actions/apei.js'),
};

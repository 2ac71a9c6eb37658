import { listWmiAsync } from '../../../../index.js';
import { printWmi } from '../../../text/listings/wmi.js';
import type { ReplCommand } from '../command.js';
import { scopes } from '../completion.js';
import { printInPortions } from '../stoppable.js';

export const wmi: ReplCommand = {
  name: 'wmi',
  usage: '[PATH]',
  summary: 'list the WMI blocks below a scope, with their classes and methods',
  examples: ['wmi \\'],
  completion: [scopes],
  async run({ acpi, out, scope }, { words: [path], signal }) {
    const filter = { path: path === undefined ? scope.path : scope.resolve(path).path };
    const found = await listWmiAsync(acpi, { signal });
    await printInPortions(out, signal, (held) => printWmi(acpi, held, found, filter));
  },
};

import { parseTypes, showNamespace, type NamespaceFilter } from '../../text/listings/namespace.js';
import { asUsage, parseNumber, parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

export const namespaceCommand: CommandSpec<NamespaceFilter> = {
  name: 'namespace',
  summary: 'print the tree of names',
  examples: ['--sample --depth 2', `--sample --path '\\_SB.BAT0'`, `--sample --type Method --pattern '_Q??'`],
  addOptions: (command) =>
    command
      .option('-p, --path <path>', 'start here', parsePath)
      .option('-t, --type <types>', 'only these types, such as Device,Method', checkTypes)
      .option('--pattern <pattern>', 'only names that match; * and ? are wildcards')
      .option('-d, --depth <levels>', 'go no deeper than this', (text) => parseNumber(text)),
  run: listing(showNamespace),
};

function checkTypes(text: string): string {
  asUsage(() => parseTypes(text));
  return text;
}

import { listedSpace, showFields, type FieldFilter } from '../../text/listings/fields.js';
import { SHORT_SPACE_NAMES } from '../../text/spaces.js';
import { asUsage, parsePath } from '../boot/flags.js';
import { listing, type CommandSpec } from './command.js';

export const fieldsCommand: CommandSpec<FieldFilter> = {
  name: 'fields',
  summary: 'list the registers that fields name',
  examples: ['--sample --space ec', `--sample --pattern 'B*' --values`, 'acpidump.txt --space ec --json'],
  addOptions: (command) =>
    command
      .option('-p, --path <path>', 'only at and below this path, or in this region', parsePath)
      .option(
        '-s, --space <space>',
        `only in ${SHORT_SPACE_NAMES}, indexed, or any space by name or ID`,
        (text) => asUsage(() => listedSpace(text)),
      )
      .option('--pattern <pattern>', 'only names that match; * and ? are wildcards')
      .option('--values', 'read each field from the simulated hardware'),
  run: listing(showFields),
};

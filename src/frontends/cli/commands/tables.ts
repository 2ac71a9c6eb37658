import { AmlError } from '../../../index.js';
import { showTables } from '../../text/listings/tables.js';
import { extractTables } from '../actions/extract.js';
import { openMachine } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import { toStandardError, type CommandSpec } from './command.js';

export const tablesCommand: CommandSpec<{ load: boolean; extract?: string; force?: boolean }> = {
  name: 'tables',
  summary: 'list the tables, or extract them',
  examples: ['--sample', 'acpidump.txt --no-load --json', 'acpidump.txt --extract tables'],
  addOptions: (command) =>
    command
      .option('--no-load', 'only install the tables; run no AML')
      .option('-x, --extract <folder>', 'write each table to a file in this folder')
      .option('--force', 'let --extract replace files'),
  run(files, options, out) {
    const { load, extract, force = false } = options;
    if (force && extract === undefined)
      throw new AmlError('AE_BAD_PARAMETER', '--force goes only with --extract');
    let written: ReadonlyMap<number, string> | undefined;
    const acpi = openMachine(files, { ...options, quiet: true }, toStandardError(out), (acpi, boot) => {
      // The tables are extracted before any AML runs, since AML can change one through a `DataTableRegion`.
      if (extract !== undefined) written = extractTables(acpi, extract, force);
      if (load && acpi.tables.list().some((table) => table.autoload)) boot();
    });
    showTables(acpi, out, written);
    return EXIT.success;
  },
};

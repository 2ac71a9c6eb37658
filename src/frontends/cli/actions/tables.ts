import { AmlError, type Acpi } from '../../../index.js';
import { showTables } from '../../text/listings/tables.js';
import { extractTables } from './extract.js';
import { bootQuietly } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import type { TablesFlags } from '../commands/listings.js';

export function perform(acpi: Acpi, out: Output): void {
  showTables(acpi, out);
}

export function fromShell(
  files: readonly string[],
  options: TablesFlags & MachineFlags,
  out: Output,
): number {
  const { load, extract, force = false } = options;
  if (force && extract === undefined)
    throw new AmlError('AE_BAD_PARAMETER', '--force goes only with --extract');
  let written: ReadonlyMap<number, string> | undefined;
  const acpi = bootQuietly(files, options, out, (acpi, boot) => {
    // The tables are extracted before any AML runs, since AML can change one through a `DataTableRegion`.
    if (extract !== undefined) written = extractTables(acpi, extract, force);
    if (load && acpi.tables.list().some((table) => table.autoload)) boot();
  });
  showTables(acpi, out, written);
  return EXIT.success;
}

// How a place in the code is shown, in errors, findings and logs alike.
import { formatSite, unlessAmlError } from '../../core/error.js';
import { printable, shorten } from '../../core/text.js';
import { disassembleStatement, type Acpi, type CallSite } from '../../index.js';
import type { Output } from './output.js';

const STATEMENT_WIDTH = 100;
const FIELDS_NAMED = 3;

/** Gives `undefined` when the table has gone, or its bytes are what failed. */
export function statementAt(acpi: Acpi, site: CallSite): string | undefined {
  return unlessAmlError(() => disassembleStatement(acpi, site));
}

/** Prints a place and its statement on one indented line. */
export function printSite(acpi: Acpi, out: Output, site: CallSite): void {
  const statement = shorten(statementAt(acpi, site) ?? '', STATEMENT_WIDTH);
  out.print(
    `    ${out.colors.dim(printable(`${formatSite(site)} in ${site.path}:`))} ${printable(statement)}`,
  );
}

/** Lists the unknown fields that a fault hinges on. Without `all`, it names a few and counts the rest. */
export function formatUnknowns(paths: readonly string[], all: boolean): string {
  const named = all ? paths : paths.slice(0, FIELDS_NAMED);
  const more = paths.length > named.length ? ` and ${paths.length - named.length} more` : '';
  return printable(named.join(', ')) + more;
}

// How a place in the code is shown, in errors, findings and logs alike.
import { formatSite, unlessAmlError } from '../../core/error.js';
import { printable, shorten } from '../../core/text.js';
import { disassembleStatement, type Acpi, type CallSite, type TableInfo } from '../../index.js';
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
    `    ${out.colors.dim(printable(`${formatSiteIn(acpi, site)} in ${site.path}:`))} ${printable(statement)}`,
  );
}

/** Lists the unknown fields that a fault hinges on. Without `all`, it names a few and counts the rest. */
export function formatUnknowns(paths: readonly string[], all: boolean): string {
  const named = all ? paths : paths.slice(0, FIELDS_NAMED);
  const more = paths.length > named.length ? ` and ${paths.length - named.length} more` : '';
  return printable(named.join(', ')) + more;
}

/** Gives a table's own file, if its label has a number that the file's name does not tell. */
export function fileBesideLabel(table: TableInfo, tables: readonly TableInfo[]): string | undefined {
  const { label, signature, source } = table;
  const stem = /([^/\\]*)\.\w+$/.exec(source ?? '')?.[1]?.toUpperCase();
  if (stem === undefined || label === signature || stem === label) return undefined;
  if (stem === signature && label === `${signature}1`) return undefined;
  return tables.some((other) => other !== table && other.source === source) ? undefined : source;
}

/** Like `formatSite`, but adds the table's file to an offset where the label does not lead to it. */
export function formatSiteIn(acpi: Acpi, site: CallSite): string {
  const tables = site.source ? [] : acpi.tables.list();
  const table = tables.find(({ label }) => label === site.table);
  const file = table && fileBesideLabel(table, tables);
  return formatSite(site) + (file ? ` (${printable(file)})` : '');
}

import { hex, printable } from '../../../core/text.js';
import type { Acpi, TableInfo, TableOrder } from '../../../index.js';
import { printColumns } from '../columns.js';
import { jsonLine } from '../json.js';
import type { Output } from '../output.js';
import { fileBesideLabel } from '../sites.js';

const HEADING = ['TABLE', 'BYTES', 'REV', 'OEM', 'OEM TABLE', 'CHECKSUM', 'STATE', 'LOADED', 'FILE'];

const ORDERS: Readonly<Record<Exclude<TableOrder, 'given'>, string>> = {
  'root-table': 'is that of the XSDT or RSDT',
  linux: 'is recovered from the order in which Linux lists its tables',
  'file-name': "is that of the numbers in the files' names",
  assumed: 'is assumed, since the input does not record it: a table follows those that it needs',
};

/** `files` says where each table was extracted to, by its index. */
export function showTables(acpi: Acpi, out: Output, files?: ReadonlyMap<number, string>): void {
  const tables = acpi.tables.list();
  if (!out.json) return printTables(tables, out, files);
  for (const table of tables) {
    const address = table.address === undefined ? undefined : hex(table.address);
    out.print(jsonLine({ ...table, address, file: files?.get(table.index) }));
  }
}

function printTables(tables: readonly TableInfo[], out: Output, files?: ReadonlyMap<number, string>): void {
  // A table whose place is assumed may have another number than its file.
  const hasOwnFile = ({ order, source }: TableInfo) => order === 'assumed' && /\.dat$/i.test(source ?? '');
  const fileOf = (table: TableInfo) =>
    files?.get(table.index) ?? (hasOwnFile(table) ? table.source : fileBesideLabel(table, tables));
  printColumns(
    out,
    HEADING,
    tables.map((table) => toRow(table, fileOf(table))),
  );

  const ssdts = tables.filter(({ signature }) => signature === 'SSDT');
  const labels = (some: readonly TableInfo[]) => some.map(({ label }) => label).join(', ');
  for (const [order, origin] of Object.entries(ORDERS)) {
    const some = ssdts.filter((table) => table.order === order);
    const which = some.length === ssdts.length ? 'the SSDTs' : labels(some);
    if (some.length > 0) out.print(`The order of ${which} ${origin}.`);
  }
  const dynamic = tables.filter((table) => table.dynamic);
  if (dynamic.length > 0) out.print(`On the machine, AML loads ${labels(dynamic)}.`);
}

function toRow(table: TableInfo, file = ''): string[] {
  const checksum = table.signature === 'FACS' ? 'none' : table.checksumValid ? 'ok' : 'BAD';
  const loaded = table.loaded ? 'yes' : table.holdsAml ? 'no' : '-';
  const { label, length, revision, oemId, oemTableId, state } = table;
  return [label, `${length}`, `${revision}`, oemId, oemTableId, checksum, state, loaded, file].map(printable);
}

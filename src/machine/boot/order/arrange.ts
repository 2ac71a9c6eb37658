import { MAX_SORTED, sortByNeeds } from '../../../analysis/table-needs.js';
import { AmlError, type FaultReporter } from '../../../core/error.js';
import { plural, printable } from '../../../core/text.js';
import type { InputTable, TableGroup } from '../../../tables/files/input.js';
import { rootEntries } from '../../../tables/layouts/root.js';
import type { EngineOptions } from '../../kernel/options.js';
import { byDirectory, dynamicFiles } from './linux.js';
import { isSsdt, LoadTargets, signatureOf } from './load-targets.js';

/** Puts the tables of a dump or a folder in boot order, and marks those that AML loads. */
export function arrange(group: TableGroup, options: EngineOptions, report: FaultReporter): InputTable[] {
  const { kind, tables } = group;
  if (kind === 'list' || (options.keepOrder && kind !== 'numbered')) return tables;
  const targets = new LoadTargets(tables);
  const ordered = place(group, targets, report);
  const isWanted = kind === 'numbered' || tables.every(({ load }) => load);
  return ordered.map((table) => {
    if (!table.dynamic) return table;
    const load = isWanted && options.loadDynamic === true;
    return { ...table, load, loadAddress: targets.addressOf(table) };
  });
}

function place({ kind, tables }: TableGroup, targets: LoadTargets, report: FaultReporter): InputTable[] {
  if (kind === 'numbered') return tables.map(byFileName);
  if (kind === 'shuffled') return byNeeds(tables, dynamicFiles(tables.filter(isSsdt), targets), report);
  const numbered = byRootTable(tables, targets) ?? byDirectory(tables, targets);
  return numbered ? sortSsdts(numbered) : asPrinted(tables, targets, report);
}

function byFileName(table: InputTable): InputTable {
  const number = isSsdt(table) ? /ssdt(\d{1,4})[^\d\\/]*$/i.exec(table.source ?? '')?.[1] : undefined;
  return { ...table, order: 'file-name', instance: Number(number ?? 0), dynamic: !table.load };
}

/** An operating system installs tables in the order of the XSDT, or else of the RSDT (ACPI 6.5, 5.2.8). */
function byRootTable(tables: InputTable[], targets: LoadTargets): InputTable[] | undefined {
  const ssdts = tables.filter(isSsdt);
  const addresses = new Set(ssdts.map(({ address }) => address));
  const entries = ['XSDT', 'RSDT']
    .flatMap((signature) => tables.find((table) => signatureOf(table) === signature) ?? [])
    .map(({ bytes }) => rootEntries(bytes).filter((address) => addresses.has(address)))
    .find((found) => found.length > 0);
  if (!entries) return undefined;
  const numbers = new Map(entries.map((address, index) => [address, index + 1] as const).reverse());
  let last = entries.length;
  return tables.map((table) => {
    if (!isSsdt(table)) return { ...table, order: 'root-table' };
    const instance = numbers.get(table.address ?? 0n);
    if (instance) return { ...table, order: 'root-table', instance };
    return { ...table, order: 'assumed', instance: ++last, dynamic: targets.mayInclude(table) };
  });
}

/** A tool that knows the addresses has walked the root table, so it has printed the tables in order. */
function asPrinted(tables: InputTable[], targets: LoadTargets, report: FaultReporter): InputTable[] {
  const isInDoubt = tables.filter(isSsdt).length > 1 && !tables.some(({ address }) => address);
  if (!isInDoubt) return tables;
  return byNeeds(tables, new Set(tables.filter((table) => isSsdt(table) && targets.includes(table))), report);
}

function byNeeds(
  tables: InputTable[],
  dynamic: ReadonlySet<InputTable>,
  report: FaultReporter,
): InputTable[] {
  const ssdts = tables.filter(isSsdt);
  const dsdt = tables.find((table) => signatureOf(table) === 'DSDT');
  const given = ssdts.filter((table) => !dynamic.has(table));
  const sorted = sortByNeeds(given, dsdt);
  const isReordered = sorted.some((table, index) => table !== given[index]);
  const isTooLong = given.length > MAX_SORTED;
  if (isReordered || isTooLong || dynamic.size > 0) {
    const assumptions = [
      isReordered ? 'each SSDT follows those whose names it needs' : 'the SSDTs keep their order',
      ...(isTooLong ? [`more than ${MAX_SORTED} are too many to sort`] : []),
      ...(dynamic.size > 0 ? [`AML is left to load ${plural(dynamic.size, 'table')}`] : []),
    ];
    const where = printable((dsdt ?? tables[0])?.source ?? 'the input');
    const reason = `the tables that come with ${where} do not show their boot order`;
    report(new AmlError('AE_NOT_EXIST', reason), `assumed: ${assumptions.join(', and ')}`);
  }
  const numbers = new Map([...sorted, ...sortByNeeds([...dynamic], dsdt)].map((table, i) => [table, i + 1]));
  return sortSsdts(
    tables.map((table) => {
      const instance = numbers.get(table);
      return instance ? { ...table, order: 'assumed', instance, dynamic: dynamic.has(table) } : table;
    }),
  );
}

/** Sorts the SSDTs by their numbers. The other tables keep their places, since their order has no effect. */
function sortSsdts(tables: InputTable[]): InputTable[] {
  const ssdts = tables.filter(isSsdt).sort((left, right) => (right.instance ?? 0) - (left.instance ?? 0));
  return tables.map((table) => (isSsdt(table) ? (ssdts.pop() ?? table) : table));
}

import { checkKeys, describeGiven, isBytes } from '../../core/arguments.js';
import { AmlError, type FaultReporter } from '../../core/error.js';
import { limitError, type Limits } from '../../core/limits.js';
import { printable } from '../../core/text.js';
import { splitTables } from './binary.js';
import { MAX_TABLES, tooManyTables } from '../checks.js';
import { isCpio, readCpio, type ArchiveFile } from './cpio.js';
import { concernsUpgrade } from '../upgrade/rules.js';
import { readDump, type DumpedTable } from './dump.js';
import { narrowText } from '../../core/saved-text.js';
import { mapsOf, type SourceMap } from '../../core/source-map.js';
import { explainNoTables, isBinaryTable, isGzip, isTar } from '../format.js';
import { gunzip } from './gzip.js';
import type { BootPlacement } from '../table.js';

/** The contents of one file. */
export interface TableSource {
  /** One or more binary tables, or `acpidump` text, which may be gzipped; or a cpio archive of upgrades. */
  data: Uint8Array | string;
  /** The file's name, for messages. */
  name?: string;
  /** `false` installs the tables, but boot does not load them. */
  load?: boolean;
  /**
   * `readInput` sets this on the files of a machine's folder. `'numbered'`: the names have the kernel's numbers,
   * and `load: false` marks a table that AML loads. `'shuffled'`: the names say nothing of the boot order.
   */
  folder?: 'numbered' | 'shuffled';
}

export type TableInput = Uint8Array | string | TableSource | readonly (Uint8Array | string | TableSource)[];

export interface InputTable extends Partial<BootPlacement> {
  /** Exactly one table. It may be a view of the host's buffer. */
  bytes: Uint8Array;
  /** Where a dump says that the table was. */
  address?: bigint;
  /** The file's name, or the place in the list for one of several unnamed inputs. */
  source?: string;
  map?: SourceMap | undefined;
  load: boolean;
}

/** The tables of one dump, of one folder, or of a run of files that the host lists. */
export interface TableGroup {
  readonly kind: 'dump' | 'list' | NonNullable<TableSource['folder']>;
  readonly tables: InputTable[];
  /** The archives that follow these tables, joined as a boot loader joins them. */
  upgrade?: { readonly files: readonly ArchiveFile[]; readonly source: string };
}

/** Finds the tables in whatever form the host has them, in the order given. */
export function readTables(input: TableInput, limits: Limits, report: FaultReporter): InputTable[] {
  return readGroups(input, limits, report).flatMap(({ tables, upgrade }) => {
    if (!upgrade) return tables;
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `${printable(upgrade.source)}: it is an archive, where a table is needed`,
    );
  });
}

export function readGroups(input: TableInput, limits: Limits, report: FaultReporter): TableGroup[] {
  const items: readonly unknown[] = Array.isArray(input) ? input : [input];
  if (items.length === 0) {
    throw new AmlError('AE_NO_ACPI_TABLES', 'the list of inputs is empty; give at least one table or dump');
  }
  const groups: TableGroup[] = [];
  let count = 0;
  let room = limits.inputSize;
  for (const [index, item] of items.entries()) {
    const place = items.length > 1 ? `input ${index + 1}` : undefined;
    const { data, name: source = place, load = true, folder } = checkSource(item, place ?? 'the input');
    const name = printable(source ?? 'the input');
    if (data.length > room) throw limitError(limits, 'inputSize', `${name}: the input is too large`);

    const isString = typeof data === 'string';
    let bytes = isString ? new TextEncoder().encode(data) : data;
    if (isGzip(bytes)) bytes = gunzip(bytes, room, name, limits);
    room -= isString ? data.length : bytes.length;

    if (!isString && isCpio(bytes)) {
      addArchive(groups, readCpio(bytes, name).filter(concernsUpgrade), source ?? 'the archive');
      continue;
    }
    const found = findTables(bytes, isString, name, report);
    if (found.length === 0) {
      throw new AmlError('AE_NO_ACPI_TABLES', `${name}: ${explainNoTables(bytes, isString)}`);
    }
    count += found.length;
    if (count > MAX_TABLES) throw tooManyTables(name);

    const kind = isBinaryTable(bytes) ? (folder ?? 'list') : 'dump';
    let group = groups.at(-1);
    if (kind === 'dump' || group?.kind !== kind || group.upgrade) groups.push((group = { kind, tables: [] }));
    for (const table of found) group.tables.push({ ...table, ...(source !== undefined && { source }), load });
  }
  return groups;
}

function addArchive(groups: TableGroup[], files: readonly ArchiveFile[], source: string): void {
  let group = groups.at(-1);
  if (!group) groups.push((group = { kind: 'list', tables: [] }));
  const earlier = group.upgrade;
  group.upgrade = earlier
    ? { files: [...earlier.files, ...files], source: `${earlier.source} + ${source}` }
    : { files, source };
}

function findTables(
  data: Uint8Array,
  isString: boolean,
  name: string,
  report: FaultReporter,
): (DumpedTable & Pick<InputTable, 'map'>)[] {
  // A tar file opens with a short name and zeros, which pass for a table's header.
  if (isTar(data)) return [];
  if (!isBinaryTable(data)) return readDump(narrowText(data), name, report);
  // A binary table that was given as a string is refused, since decoding has most likely changed its bytes.
  if (isString) return [];
  const maps = mapsOf(data);
  if (maps instanceof AmlError) report(maps, 'places are given as offsets');
  const known = maps instanceof AmlError ? [] : maps;
  return splitTables(data, name, report).map((bytes, i) => ({ bytes, ...(known[i] && { map: known[i] }) }));
}

function checkSource(item: unknown, place: string): TableSource {
  if (typeof item === 'string' || isBytes(item)) return { data: item };
  const wrong = (what: string, wanted: string, value: unknown) =>
    new AmlError(
      'AE_BAD_PARAMETER',
      `${what} must be ${wanted}, not ${describeGiven(value)}${remedy(value)}`,
    );
  if (typeof item !== 'object' || item === null || !('data' in item)) {
    throw wrong(place, 'a Uint8Array, the text of a dump, or { data, name }', item);
  }
  checkKeys(place, item, ['data', 'name', 'load', 'folder']);
  const { data, name, load, folder } = item as Record<keyof TableSource, unknown>;
  if (name !== undefined && typeof name !== 'string') throw wrong(`${place}: name`, 'a string', name);
  const where = printable(name ?? place);
  if (typeof data !== 'string' && !isBytes(data))
    throw wrong(`${where}: data`, 'a Uint8Array or a string', data);
  if (load !== undefined && typeof load !== 'boolean') throw wrong(`${where}: load`, 'true or false', load);
  if (folder !== undefined && folder !== 'numbered' && folder !== 'shuffled')
    throw wrong(`${where}: folder`, "'numbered' or 'shuffled'", folder);
  return { data, name, load, folder };
}

function remedy(value: unknown): string {
  if (value instanceof Promise) return '; await it first';
  return value instanceof ArrayBuffer ? '; wrap it in new Uint8Array(...)' : '';
}

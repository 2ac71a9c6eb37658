import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDataTable, loadsAtBoot } from '../core/signatures.js';
import type { TableSource } from '../index.js';
import { HEAD_SIZE } from '../core/saved-text.js';
import { isGzip, isTar, looksLikeTables } from '../tables/format.js';
import { gunzipHead } from '../tables/files/gzip.js';
import { onFile, readUpTo } from './read.js';

/**
 * These files are skipped: hidden files, editors' backups, documents that may quote a dump, and the other
 * outputs of `iasl`.
 */
const NEVER_TABLES = /^\.|^readme|~$|\.(?:dsl|asl|asi|lst|hex|map|md|bak|orig)$/i;

export interface TableFile {
  readonly path: string;
  readonly load: boolean;
  readonly folder?: TableSource['folder'];
}

/** The table files of a folder from `acpidump -b`, or of one laid out like /sys/firmware/acpi/tables. */
export function listFolder(folder: string): TableFile[] {
  const paths = tableFiles(folder);
  // Linux lists the tables that AML has loaded in `dynamic`. Boot must not load them, since the AML will.
  const dynamic = join(folder, 'dynamic');
  const hasDynamic = stat(dynamic)?.isDirectory();
  const kind = hasDynamic ? 'numbered' : kindOf(paths.map((path) => basename(path)));
  return [
    ...paths.map((path) => ({ path, load: true })),
    ...(hasDynamic ? tableFiles(dynamic) : []).map((path) => ({ path, load: false })),
  ].map((file) => ({ ...file, ...(kind && { folder: kind }) }));
}

/** Linux names a table `SSDT1`. ACPICA's tools write `ssdt1.dat`, and count in the order in which they meet it. */
function kindOf(names: readonly string[]): TableFile['folder'] {
  if (names.some((name) => /^SSDT\d+$/.test(name))) return 'numbered';
  return names.filter((name) => /^ssdt\d*\.dat(?:\.gz)?$/i.test(name)).length > 1 ? 'shuffled' : undefined;
}

function tableFiles(folder: string): string[] {
  return onFile(folder, () => readdirSync(folder))
    .filter((name) => !NEVER_TABLES.test(name) && holdsTables(join(folder, name), name))
    .map((name) => ({ name, key: sortKey(name) }))
    .sort((left, right) => (left.key < right.key ? -1 : 1))
    .map(({ name }) => join(folder, name));
}

function holdsTables(path: string, name: string): boolean {
  const stats = stat(path);
  if (stats && !stats.isFile()) return false;
  // A file named like a table is always taken, so that a damaged one gives an error instead of being skipped.
  if (isNamedAsTable(name.replace(/\.gz$/i, ''))) return true;
  if (!stats) return false;
  const start = onFile(path, () => readUpTo(path, HEAD_SIZE));
  const head = isGzip(start) ? gunzipHead(start, HEAD_SIZE) : start;
  return !isTar(head) && looksLikeTables(head);
}

function isNamedAsTable(name: string): boolean {
  if (/\.(?:aml|dat)$/i.test(name)) return true;
  const signature = /^(.{4})\d*$/.exec(name)?.[1] ?? '';
  return loadsAtBoot(signature) || isDataTable(signature);
}

/** Pads the numbers in a name, so that SSDT2 sorts before SSDT10 in any letter case and locale. */
function sortKey(name: string): string {
  return `${name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`;
}

function stat(path: string) {
  return onFile(path, () => statSync(path, { throwIfNoEntry: false }));
}

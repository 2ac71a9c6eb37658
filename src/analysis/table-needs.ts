import { parseName } from '../core/name.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { HEADER_SIZE } from '../tables/layouts/header.js';
import { NameEntry } from './names.js';
import { declaredBy, StatementReader, type Statement } from './statements.js';
import { declaredName } from './terms.js';
import { flatten } from './visit.js';

/** No machine boots with more SSDTs. Sorting takes quadratic time, so a longer list is left as it is. */
export const MAX_SORTED = 256;

interface CodeHolder {
  readonly bytes: Uint8Array;
}

/** The paths that a table declares, and those that must exist while it loads. Methods' bodies do not count. */
export interface Outline<T> {
  readonly table: T;
  readonly declares: ReadonlySet<string>;
  readonly needs: ReadonlySet<string>;
}

/** Names that the table itself or the DSDT declares are left out of its needs. */
export function outlineTables<T extends CodeHolder>(
  tables: readonly T[],
  dsdt: CodeHolder | undefined,
): Outline<T>[] {
  const reader = new StatementReader();
  const [root, dsdtRoot] = [emptyRoot(), emptyRoot()];
  if (dsdt) reader.survey(codeOf(dsdt, dsdtRoot), { methods: false });
  for (const table of dsdt ? [dsdt, ...tables] : tables)
    reader.survey(codeOf(table, root), { methods: false });
  const isInDsdt = (path: string) => {
    const name = parseName(path);
    return name !== undefined && dsdtRoot.at(name).declared !== undefined;
  };

  return tables.map((table) => {
    const declares = new Set<string>();
    const uses = new Set<string>();
    for (const statement of flatten(reader.read(codeOf(table, root), { methods: false }))) {
      if (statement.opcode === OPCODES.External) continue;
      for (const entry of declaredBy(statement)) declares.add(entry.path);
      for (const entry of usedBy(statement)) uses.add(entry.path);
    }
    const needs = new Set([...uses].filter((path) => !declares.has(path) && !isInDsdt(path)));
    return { table, declares, needs };
  });
}

/** Keeps the given order, except that a table waits for the tables that declare what it needs. */
export function sortByNeeds<T extends CodeHolder>(tables: readonly T[], dsdt: CodeHolder | undefined): T[] {
  if (tables.length < 2 || tables.length > MAX_SORTED) return [...tables];
  const waiting = outlineTables(tables, dsdt);
  const pending = new Set(waiting.flatMap(({ declares }) => [...declares]));
  const sorted: T[] = [];
  while (waiting.length > 0) {
    // Where tables need each other, the one that lacks the fewest names goes first.
    const lacking = waiting.map(({ needs }) => [...needs].filter((path) => pending.has(path)).length);
    for (const { table, declares } of waiting.splice(lacking.indexOf(Math.min(...lacking)), 1)) {
      sorted.push(table);
      for (const path of declares) pending.delete(path);
    }
  }
  return sorted;
}

function usedBy({ root, terms, scope, inner }: Statement): NameEntry[] {
  const declared = declaredName(root);
  const used = terms
    .filter((term) => term !== declared && isNeeded(term))
    .map(({ name }) => scope.find(name));
  return declared && inner.parent ? [inner.parent, ...used] : used;
}

/** A name need not exist yet if it is in a package, which is resolved later, or if `CondRefOf` tests it. */
function isNeeded({ name, role, parent }: Term): boolean {
  return name.segments.length > 0 && role !== 'element' && parent?.opcode !== OPCODES.CondRefOf;
}

function emptyRoot(): NameEntry {
  return new NameEntry({ get: () => undefined });
}

function codeOf({ bytes }: CodeHolder, scope: NameEntry) {
  return { bytes, start: HEADER_SIZE, end: bytes.length, scope };
}

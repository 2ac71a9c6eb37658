import { findReferences, type Acpi } from '../../../index.js';
import type { Listings, TableOffset } from '../../../tools/disassembler/listings.js';

/** What to show in the code: a line, a statement, or else the declaration of `path`. */
export interface CodeTarget {
  readonly path?: string | undefined;
  readonly table?: string | undefined;
  readonly offset?: number | undefined;
  readonly line?: number | undefined;
}

export interface CodePosition {
  readonly table: string;
  readonly line: number;
  readonly column?: number;
}

/** Gives `undefined` for a name that no table declares. */
export function locate(
  acpi: Acpi,
  listings: Listings,
  { path, table, offset, line }: CodeTarget,
): CodePosition | undefined {
  if (table === undefined) return path === undefined ? undefined : declaration(acpi, listings, path);
  if (offset !== undefined) return statement(listings, { table, offset }, path);
  const name = listings.get(table).names?.find((span) => span.line === line && span.path === path);
  return { table, line: line ?? 1, column: name?.column };
}

function declaration(acpi: Acpi, listings: Listings, path: string): CodePosition | undefined {
  const { table, method } = acpi.namespace.get(path) ?? {};
  if (table !== undefined && method?.offset !== undefined)
    return statement(listings, { table, offset: method.offset }, path);
  if (table !== undefined) {
    const name = listings.get(table).names?.find((span) => span.declares && span.path === path);
    if (name) return { table, line: name.line, column: name.column };
  }
  const site = findReferences(acpi, path, { direct: true }).find(({ kind }) => kind === 'declare')?.site;
  return site && statement(listings, site, path);
}

/** A statement may take many lines, as a field list does. The line that names `path` is then preferred. */
function statement(
  listings: Listings,
  { table, offset }: TableOffset,
  path: string | undefined,
): CodePosition {
  const { statements, names = [] } = listings.get(table);
  const found = listings.statementAround({ table, offset });
  const line = found?.line ?? 1;
  const end = statements.find((next) => next.offset > offset && next.line > line)?.line ?? Infinity;
  // An `External` is no statement of the listing. It is printed at the top.
  const start = found?.offset === offset ? line : 1;
  const candidates = names.filter((span) => span.path === path && span.line >= start && span.line < end);
  const name = candidates.find((span) => span.line >= line) ?? candidates[0];
  return { table, line: name?.line ?? line, column: name?.column };
}

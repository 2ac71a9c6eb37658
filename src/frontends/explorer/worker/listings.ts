import { AmlError, disassembleTable, findReferences, type Acpi, type Listing } from '../../../index.js';

/** What to show in the code: a line, a statement, or else the declaration of `path`. */
export interface Target {
  readonly path?: string | undefined;
  readonly table?: string | undefined;
  readonly offset?: number | undefined;
  readonly line?: number | undefined;
}

export interface Position {
  readonly table: string;
  readonly line: number;
  readonly column?: number;
}

/** Disassembles each table once, and finds things in the text. */
export class Listings {
  private readonly cache = new Map<string, Listing>();

  constructor(private readonly acpi: Acpi) {}

  get(table: string): Listing {
    const listing = this.cache.get(table) ?? disassembleTable(this.acpi, table, { names: true });
    this.cache.set(table, listing);
    return listing;
  }

  /** Drops the tables that a reset may take away, since another table may get the label later. */
  keepOnly(tables: readonly string[]): void {
    for (const table of this.cache.keys()) if (!tables.includes(table)) this.cache.delete(table);
  }

  /** Gives `undefined` for a name that no table declares. */
  locate({ path, table, offset, line }: Target): Position | undefined {
    if (table === undefined) return path === undefined ? undefined : this.declaration(path);
    if (offset !== undefined) return this.statement(table, offset, path);
    const name = this.get(table).names?.find((span) => span.line === line && span.path === path);
    return { table, line: line ?? 1, column: name?.column };
  }

  private declaration(path: string): Position | undefined {
    const { table, method } = this.acpi.namespace.get(path) ?? {};
    if (table !== undefined && method?.offset !== undefined)
      return this.statement(table, method.offset, path);
    if (table !== undefined) {
      const name = this.get(table).names?.find((span) => span.declares && span.path === path);
      if (name) return { table, line: name.line, column: name.column };
    }
    const site = findReferences(this.acpi, path, { direct: true }).find(
      ({ kind }) => kind === 'declare',
    )?.site;
    return site && this.statement(site.table, site.offset, path);
  }

  /** A statement may take many lines, as a field list does. The line that names `path` is then preferred. */
  private statement(table: string, offset: number, path: string | undefined): Position {
    const { statements, names = [] } = this.get(table);
    const index = statements.findLastIndex((statement) => statement.offset <= offset);
    const line = statements[index]?.line ?? 1;
    const end = statements.find((next, i) => i > index && next.line > line)?.line ?? Infinity;
    // An `External` is no statement of the listing. It is printed at the top.
    const start = statements[index]?.offset === offset ? line : 1;
    const candidates = names.filter((span) => span.path === path && span.line >= start && span.line < end);
    const name = candidates.find((span) => span.line >= line) ?? candidates[0];
    return { table, line: name?.line ?? line, column: name?.column };
  }

  /** The lines of the statements at these offsets. */
  lines(table: string, offsets: ReadonlySet<number>): number[] {
    try {
      return this.get(table).statements.flatMap(({ offset, line }) => (offsets.has(offset) ? line : []));
    } catch (error) {
      // The run may have removed the table again.
      if (error instanceof AmlError) return [];
      throw error;
    }
  }
}

import { badArgument } from '../../core/arguments.js';
import { AmlError, type CallSite } from '../../core/error.js';
import { printable } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { linesOf } from './excerpts.js';
import { disassembleTable, type Listing } from './index.js';

/** A line that a user reads, counted from 1. The file of a disassembly is named by its table's label. */
export interface CodeLine {
  readonly file: string;
  readonly line: number;
}

export type TableOffset = Pick<CallSite, 'table' | 'offset'>;

/** A statement, with its place both in the AML and in the text. */
export type ListedStatement = Listing['statements'][number] & TableOffset & CodeLine;

/** Disassembles each table once, and leads from sites to lines and back. */
export class Listings {
  readonly #made = new Map<string, Listing>();

  /** `booted` has the same tables, all loaded, so that a listing is the same at any point of the boot. */
  constructor(
    private readonly acpi: Acpi,
    private readonly booted = acpi,
  ) {}

  get(table: string): Listing {
    const machine = this.booted.tables.find(table) ? this.booted : this.acpi;
    const listing = this.#made.get(table) ?? disassembleTable(machine, table, { names: true });
    this.#made.set(table, listing);
    return listing;
  }

  lines(file: string, first: number, last: number): ReturnType<typeof linesOf> {
    return linesOf(this.get(file).text, first, last);
  }

  /** Drops the listings of all other tables, whose labels may come to mean other code. */
  keepOnly(tables: readonly string[]): void {
    for (const table of this.#made.keys()) if (!tables.includes(table)) this.#made.delete(table);
  }

  statementAround({ table, offset }: TableOffset): ListedStatement | undefined {
    const found = this.get(table).statements.findLast((statement) => statement.offset <= offset);
    return found && { ...found, table, file: table };
  }

  /** The line of the statement that holds the site. */
  lineOf(site: TableOffset): CodeLine {
    const { file, line } = this.statementAround(site) ?? { file: site.table, line: 1 };
    return { file, line };
  }

  /** The first statement on the line or, if it has none, on the next line that has one. */
  statementFrom({ file, line }: CodeLine): ListedStatement | undefined {
    let best: Listing['statements'][number] | undefined;
    for (const statement of this.get(file).statements)
      if (statement.line >= line && statement.line < (best?.line ?? Infinity)) best = statement;
    return best && { ...best, table: file, file };
  }

  /** The statement at which a breakpoint on the line stops. */
  stopFor({ file, line }: CodeLine): ListedStatement | undefined {
    // A method's heading stands for its body, and not for its declaration while the table loads.
    const isHeading = this.get(file).methods.some((method) => method.line === line);
    const found = this.statementFrom({ file, line: isHeading ? line + 1 : line });
    // A breakpoint at the end of a method must not slide into the declarations that follow it.
    return found?.line === line || found?.method !== undefined ? found : undefined;
  }

  /**
   * Finds the statement at `TABLE+OFFSET`, `TABLE:LINE`, or a `LINE` of the present table. It gives `undefined`
   * for a word of any other form, such as a path.
   */
  locate(word: string, present: () => string, purpose: 'stop' | 'show' = 'stop'): TableOffset | undefined {
    const [, given, sign, number] = /^(?:(.+)([+:]))?(\d\w*)$/.exec(word) ?? [];
    if (number === undefined) return undefined;
    const found = this.acpi.tables.find(given ?? present());
    if (!found)
      throw new AmlError('AE_NOT_FOUND', `there is no table ${printable(given ?? '')}; "tables" lists them`);
    if (!/^(?:0x[\da-f]+|\d+)$/i.test(number))
      throw badArgument(
        sign === '+' ? 'the offset' : 'the line',
        'an integer, in decimal or after 0x',
        number,
      );
    const [table, value] = [found.label, Number(number)];
    const line = { file: table, line: value };
    let statement = sign !== '+' && purpose === 'stop' ? this.stopFor(line) : undefined;
    // Unlike an editor's, a line here may slide to a declaration, since the reply says where it went.
    if (sign !== '+') statement ??= this.statementFrom(line);
    else if (value < found.length) statement = this.statementAround({ table, offset: value });
    if (!statement) throw new AmlError('AE_NOT_FOUND', `there is no statement at ${printable(word)}`);
    return { table, offset: statement.offset };
  }
}

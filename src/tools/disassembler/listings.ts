import { badArgument } from '../../core/arguments.js';
import { AmlError, type CallSite } from '../../core/error.js';
import type { SourceLine, SourceMap } from '../../core/source-map.js';
import { printable } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { linesOf } from './excerpts.js';
import { findFile } from './file-names.js';
import { disassembleTable, type Listing } from './index.js';

/** A line that a user reads: one of their source, or of a disassembly, whose file is its table's label. */
export type CodeLine = SourceLine;

export type TableOffset = Pick<CallSite, 'table' | 'offset'>;

/** A statement, with its place both in the AML and in the text. */
export type ListedStatement = Listing['statements'][number] & TableOffset & CodeLine;

/** Leads from sites to lines and back, in the user's source or in a disassembly, which it makes once. */
export class Listings {
  readonly #made = new Map<string, Listing>();
  /** The text of each source file that a site has led to. */
  readonly #texts = new Map<string, readonly string[]>();

  /** `booted` has the same tables, all loaded, so that a listing is the same at any point of the boot. */
  constructor(
    private readonly acpi: Acpi,
    private readonly booted = acpi,
  ) {}

  get(table: string): Listing {
    const listing =
      this.#made.get(table) ?? disassembleTable(this.#machineWith(table), table, { names: true });
    this.#made.set(table, listing);
    return listing;
  }

  /** The source files of all installed tables. */
  files(): string[] {
    return [...new Set(this.#labels().flatMap((table) => this.#mapOf(table)?.files ?? []))];
  }

  /** `file` is a table's label, or comes from `lineOf`. */
  lines(file: string, first: number, last: number): ReturnType<typeof linesOf> {
    return linesOf(this.#texts.get(file)?.join('\n') ?? this.get(file).text, first, last);
  }

  /** Drops the listings of all other tables, whose labels may come to mean other code. */
  keepOnly(tables: readonly string[]): void {
    for (const table of this.#made.keys()) if (!tables.includes(table)) this.#made.delete(table);
  }

  /** The statement that holds the site, with its line in the disassembly. */
  statementAround({ table, offset }: TableOffset): ListedStatement | undefined {
    const found = this.get(table).statements.findLast((statement) => statement.offset <= offset);
    return found && { ...found, table, file: table };
  }

  /** The site's line in the source or, if that text is not at hand, in the disassembly. */
  lineOf(site: TableOffset): CodeLine {
    const source = this.sourceOf(site);
    const text = source && this.#mapOf(site.table)?.textOf(source.file);
    if (!text) return this.disassembledLineOf(site);
    this.#texts.set(source.file, text);
    return source;
  }

  sourceOf({ table, offset }: TableOffset): SourceLine | undefined {
    return this.#mapOf(table)?.lineAt(offset);
  }

  disassembledLineOf(site: TableOffset): CodeLine {
    return { file: site.table, line: this.statementAround(site)?.line ?? 1 };
  }

  /** The statements at which a breakpoint on the line stops. A file that is included twice has two. */
  stopsFor({ file, line }: CodeLine): ListedStatement[] {
    const isHeading = (each: ListedStatement) =>
      each.line === line && this.get(each.table).methods.some(({ offset }) => offset === each.offset);
    // A method's heading stands for its body, and not for its declaration while the table loads.
    const found = firstFrom(
      this.#statementsIn(file).filter((each) => !isHeading(each)),
      line,
    );
    // A breakpoint at the end of a method must not slide into the declarations that follow it.
    const stops = found.filter((each) => each.line === line || each.method !== undefined);
    // The step of a For and the end of a Switch come back to their line. Unlike a second copy, they are other code.
    return stops.filter((each) => {
      const first = stops.find(({ table, method }) => table === each.table && method === each.method) ?? each;
      return first === each || this.#disassemblyOf(first) === this.#disassemblyOf(each);
    });
  }

  /**
   * Finds the statements at `FILE:LINE`, `TABLE:LINE`, `TABLE+OFFSET`, or a `LINE` of the present file. It gives
   * `undefined` for a word of any other form, such as a path.
   */
  locate(
    word: string,
    present: () => string,
    purpose: 'stop' | 'show' = 'stop',
  ): [ListedStatement, ...ListedStatement[]] | undefined {
    const [, given, sign, number] = /^(?:(.+)([+:]))?(\d\w*)$/.exec(word) ?? [];
    if (number === undefined) return undefined;
    const name = given ?? present();
    const table = this.acpi.tables.find(name);
    const files = sign === '+' ? [] : this.files();
    const file = table?.label ?? findFile(files, name);
    if (file === undefined) {
      const kind = files.length > 0 ? 'source file or table' : 'table';
      const hint = files.length > 0 ? `the files are ${files.join(', ')}` : '"tables" lists them';
      throw new AmlError('AE_NOT_FOUND', printable(`there is no ${kind} ${name}; ${hint}`));
    }
    if (!/^(?:0x[\da-f]+|\d+)$/i.test(number))
      throw badArgument(
        sign === '+' ? 'the offset' : 'the line',
        'an integer, in decimal or after 0x',
        number,
      );
    const value = Number(number);
    const around =
      table && sign === '+' && value < table.length && this.statementAround({ table: file, offset: value });
    if (around) return [around];
    const [first, ...others] = sign === '+' ? [] : this.#near({ file, line: value }, purpose);
    if (!first) throw new AmlError('AE_NOT_FOUND', `there is no statement at ${printable(word)}`);
    return [first, ...others];
  }

  #near(place: CodeLine, purpose: 'stop' | 'show'): ListedStatement[] {
    const stops = purpose === 'stop' ? this.stopsFor(place) : [];
    // Unlike an editor's, a line here may slide to a declaration, since the reply says where it went.
    return stops.length > 0 ? stops : firstFrom(this.#statementsIn(place.file), place.line);
  }

  #disassemblyOf(site: TableOffset): string | undefined {
    const { file, line } = this.disassembledLineOf(site);
    return this.lines(file, line, line)[0]?.text;
  }

  #statementsIn(file: string): ListedStatement[] {
    const tables = this.#labels().filter((table) => this.#mapOf(table)?.files.includes(file));
    if (tables.length === 0) return this.get(file).statements.map((each) => ({ ...each, table: file, file }));
    return tables.flatMap((table) => {
      const map = this.#mapOf(table);
      return this.get(table).statements.flatMap((each) => {
        const source = map?.lineAt(each.offset);
        return source?.file === file ? { ...each, table, ...source } : [];
      });
    });
  }

  #labels(): string[] {
    return [
      ...new Set([this.booted, this.acpi].flatMap(({ tables }) => tables.list().map(({ label }) => label))),
    ];
  }

  #mapOf(table: string): SourceMap | undefined {
    return this.#machineWith(table).tables.sourceMap(table);
  }

  #machineWith(table: string): Acpi {
    return this.booted.tables.find(table) ? this.booted : this.acpi;
  }
}

/** The first statement on the line or, if it has none, on the next line that has one: once for each copy of it. */
function firstFrom(statements: readonly ListedStatement[], from: number): ListedStatement[] {
  const nearest = statements.reduce(
    (best, { line }) => (line >= from && line < best ? line : best),
    Infinity,
  );
  return statements.filter(({ table, method, line }, index) => {
    const before = statements[index - 1];
    return line === nearest && !(before?.line === line && before.table === table && before.method === method);
  });
}

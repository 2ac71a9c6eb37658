import { printable } from '../../../../core/text.js';
import { AmlError, disassembleTable, type Acpi, type CallSite, type Listing } from '../../../../index.js';
import { statementAround } from '../../../text/sites.js';

type Place = Pick<CallSite, 'table' | 'offset'>;

/** The disassembly of the tables, as the source that a run steps through. Lines count from 1. */
export class Source {
  readonly #listings = new Map<string, Listing & { readonly lines: readonly string[] }>();

  constructor(private readonly acpi: Acpi) {}

  /** Tables may have been loaded or replaced since they were listed. */
  forget(): void {
    this.#listings.clear();
  }

  /** The line of the statement that holds an offset. */
  lineOf(place: Place): number {
    return this.statementAround(place)?.line ?? 1;
  }

  statementAround({ table, offset }: Place): Listing['statements'][number] | undefined {
    return statementAround(this.#listing(table), offset);
  }

  /** The offset of the first statement on a line or after it. */
  offsetOf(table: string, line: number): number {
    const found = this.#listing(table).statements.find((statement) => statement.line >= line);
    if (!found)
      throw new AmlError('AE_NOT_FOUND', `${printable(table)} has no statement at or after line ${line}`);
    return found.offset;
  }

  declarationOf(path: string): { table: string; line: number } {
    const table = this.acpi.namespace.get(path)?.table;
    const found =
      table === undefined ? undefined : this.#listing(table).methods.find((method) => method.path === path);
    if (table === undefined || !found) throw new AmlError('AE_NOT_FOUND', `no table has the code of ${path}`);
    return { table, line: found.line };
  }

  /** The lines from `first` to `last` that exist, without their common indentation. */
  lines(table: string, first: number, last: number): { line: number; text: string }[] {
    const start = Math.max(first, 1);
    const lines = this.#listing(table).lines.slice(start - 1, last);
    const margin = Math.min(...lines.filter(Boolean).map((text) => text.search(/\S/)));
    return lines.map((text, index) => ({ line: start + index, text: text.slice(margin) }));
  }

  #listing(table: string) {
    let listing = this.#listings.get(table);
    if (!listing) {
      const made = disassembleTable(this.acpi, table);
      listing = { ...made, lines: made.text.trimEnd().split('\n') };
      this.#listings.set(table, listing);
    }
    return listing;
  }
}

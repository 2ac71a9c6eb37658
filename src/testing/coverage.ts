import { checkAcpi } from '../machine/check-acpi.js';
import { badArgument } from '../core/arguments.js';
import { bytesToText } from '../core/bytes.js';
import { listTable } from '../tools/disassembler/index.js';
import type { Acpi, TraceEvent } from '../index.js';
import { writeInto } from '../node/write.js';
import { lcovRecord, ratiosOf, type CoverageRatio, type TableCoverage } from './lcov.js';

export interface CoverageSummary {
  readonly methods: CoverageRatio;
  readonly statements: CoverageRatio;
  /** Each `If` and `While` has two. */
  readonly branches: CoverageRatio;
  /** The paths of the methods that never ran. */
  readonly missed: readonly string[];
}

/** How often each method, statement and branch of one table ran, by its offset. */
class TableCounts {
  readonly methods = new Map<number, number>();
  readonly statements = new Map<number, number>();
  readonly taken = new Map<number, number>();
  readonly notTaken = new Map<number, number>();

  constructor(
    /** The name of the table's disassembly file, without the extension. */
    readonly name: string,
    readonly bytes: Uint8Array,
    /**
     * The disassembler takes methods' argument counts from here when the report is made, since the most are
     * known by then. The table itself may have been unloaded.
     */
    readonly namespace: Acpi['namespace'],
  ) {}

  of(event: TraceEvent): Map<number, number> {
    if (event.kind === 'branch') return event.taken ? this.taken : this.notTaken;
    return event.kind === 'call' ? this.methods : this.statements;
  }
}

/** Counts the AML that runs, over any number of machines. Tables with the same bytes count as one. */
export class Coverage {
  readonly #tables = new Map<string, TableCounts>();
  /** Finds the counts by the identity of a table's live bytes, which avoids comparing the content. */
  readonly #seen = new WeakMap<Uint8Array, TableCounts>();

  /**
   * Counts what `acpi` runs, as the `coverage` option of `loadMachine` does. Returns the function that stops
   * it.
   */
  watch(acpi: Acpi): () => void {
    checkAcpi(acpi);
    const byLabel = new Map<string, TableCounts>();
    const add = (label: string) => byLabel.set(label, this.#countsFor(acpi, label));
    const onTrace = (event: TraceEvent) => {
      if (!('site' in event) || !event.site) return;
      const { table, offset } = event.site;
      // Between two evaluations, a restore may have given a label to another table.
      if (event.kind === 'call' && event.depth === 0) byLabel.clear();
      if (!byLabel.has(table) && acpi.tables.find(table)?.loaded) add(table);
      const counts = byLabel.get(table)?.of(event);
      counts?.set(offset, (counts.get(offset) ?? 0) + 1);
    };
    for (const { label, loaded } of acpi.tables.list()) if (loaded) add(label);
    const stops = [
      acpi.tables.onChange(({ kind, table }) => kind === 'load' && add(table.label)),
      acpi.trace(onTrace, { statements: true }),
    ];
    return () => stops.forEach((stop) => stop());
  }

  summary(): CoverageSummary {
    const reports = this.#reports();
    const missed = reports.flatMap(({ methods }) => methods.filter(({ runs }) => runs === 0));
    return { ...ratiosOf(reports), missed: missed.map(({ path }) => path) };
  }

  /** The summary, for people. */
  toString(): string {
    const { missed, ...ratios } = this.summary();
    const lines = Object.entries<CoverageRatio>(ratios).map(([name, { hit, total }]) => {
      const percent = total === 0 ? 100 : Math.floor((100 * hit) / total);
      return `${name.padEnd(10)} ${String(percent).padStart(3)}%  ${hit} of ${total}`;
    });
    return [...lines, ...(missed.length > 0 ? [`never run: ${missed.join(' ')}`] : [])].join('\n');
  }

  /** Writes each table's disassembly, and an lcov file that counts its lines. Gives that file's path. */
  write(folder: string, name = 'lcov.info'): string {
    if (typeof folder !== 'string') throw badArgument('the folder', 'a path', folder);
    if (typeof name !== 'string') throw badArgument('the name', 'a string', name);
    const records = this.#reports().map((report) =>
      lcovRecord(writeInto(folder, `${report.name}.dsl`, report.text), report),
    );
    return writeInto(folder, name, records.join(''));
  }

  #countsFor({ tables, namespace }: Acpi, label: string): TableCounts {
    const live = tables.get(label);
    try {
      const counts = this.#seen.get(live) ?? this.#byContent(label, live, namespace);
      this.#seen.set(live, counts);
      return counts;
    } finally {
      tables.put(label);
    }
  }

  #byContent(label: string, bytes: Uint8Array, namespace: Acpi['namespace']): TableCounts {
    const content = bytesToText(bytes);
    // Other test files may write other tables under the same label into the same folder.
    const name = () => `${label.replace(/\W/g, '_')}-${digest(content)}`;
    const counts = this.#tables.get(content) ?? new TableCounts(name(), new Uint8Array(bytes), namespace);
    this.#tables.set(content, counts);
    return counts;
  }

  #reports(): TableCoverage[] {
    return [...this.#tables.values()].map(report);
  }
}

function report(counts: TableCounts): TableCoverage {
  const { name, bytes, namespace, methods, statements, taken, notTaken } = counts;
  const listing = listTable(bytes, namespace);
  const declarations = new Set(listing.methods.map(({ offset }) => offset));
  // Declarations outside methods always run, so counting them would inflate the coverage.
  const code = listing.statements.filter(
    ({ offset, method, branch }) => branch || (method !== undefined && !declarations.has(offset)),
  );
  return {
    name,
    text: listing.text,
    methods: listing.methods.map(({ path, line, offset }) => ({
      path,
      line,
      runs: methods.get(offset) ?? 0,
    })),
    statements: code.map(({ line, offset }) => ({ line, runs: statements.get(offset) ?? 0 })),
    branches: code
      .filter(({ branch }) => branch)
      .map(({ line, offset }) => ({ line, outcomes: [taken.get(offset) ?? 0, notTaken.get(offset) ?? 0] })),
  };
}

/** Hashes the text with 32-bit FNV-1a. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

import { checkAcpi } from '../machine/check-acpi.js';
import { badArgument } from '../core/arguments.js';
import { bytesToText } from '../core/bytes.js';
import type { SourceMap } from '../core/source-map.js';
import { printable } from '../core/text.js';
import { listTable } from '../tools/disassembler/index.js';
import type { Acpi, TraceEvent } from '../index.js';
import { realPath } from '../node/real-path.js';
import { writeInto } from '../node/write.js';
import {
  counter,
  lcovRecord,
  ofKind,
  ratioOf,
  ratiosOf,
  runsByLine,
  type CountedCode,
  type CoverageRatio,
} from './lcov.js';

export interface CoverageSummary {
  readonly methods: CoverageRatio;
  readonly statements: CoverageRatio;
  /** Each `If` and `While` has two. */
  readonly branches: CoverageRatio;
  /** The paths of the methods that never ran. */
  readonly missed: readonly string[];
}

export interface FileCoverage {
  /** The path of a source file, as errors give it. */
  readonly file: string;
  readonly lines: CoverageRatio;
  /** The lines whose code never ran. */
  readonly missed: readonly number[];
}

/** One table's counts, by the lines of its disassembly. */
interface TableCoverage {
  readonly name: string;
  readonly map: SourceMap | undefined;
  readonly text: string;
  readonly code: readonly (CountedCode & { readonly offset: number })[];
}

/** How often each method, statement and branch of one table ran, by its offset. */
class TableCounts {
  readonly methods = new Map<number, number>();
  readonly statements = new Map<number, number>();
  readonly taken = new Map<number, number>();
  readonly notTaken = new Map<number, number>();
  map: SourceMap | undefined;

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
    const code = this.#reports().flatMap((table) => table.code);
    const missed = ofKind(code, 'method').filter(({ runs }) => runs[0] === 0);
    return { ...ratiosOf(code), missed: missed.map(({ path }) => path) };
  }

  /** The lines of each source file that holds code, added up over the tables that were compiled from it. */
  files(): FileCoverage[] {
    return bySourceFile(this.#reports()).map(({ file, code }) => {
      const lines = runsByLine(code);
      const missed = [...lines.keys()].filter((line) => lines.get(line) === 0);
      return { file, lines: ratioOf([...lines.values()]), missed };
    });
  }

  /** The summary, for people. */
  toString(): string {
    const { missed, ...ratios } = this.summary();
    const files = this.files().flatMap(({ file, lines, missed }) => [
      `${formatRatio('lines', lines)} in ${file}`,
      ...(missed.length > 0 ? [`never run: ${file}:${missed.join(', ')}`] : []),
    ]);
    return [
      ...Object.entries<CoverageRatio>(ratios).map(([name, ratio]) => formatRatio(name, ratio)),
      ...(missed.length > 0 ? [`never run: ${missed.join(' ')}`] : []),
      ...files.map((line) => printable(line)),
    ].join('\n');
  }

  /**
   * Writes each table's disassembly, and an lcov file, whose path it gives. That counts the lines of a table's
   * source if it has any, and else those of its disassembly.
   */
  write(folder: string, name = 'lcov.info'): string {
    if (typeof folder !== 'string') throw badArgument('the folder', 'a path', folder);
    if (typeof name !== 'string') throw badArgument('the name', 'a string', name);
    const reports = this.#reports();
    const records = reports.flatMap(({ name, map, text, code }) => {
      const disassembly = writeInto(folder, `${name}.dsl`, text);
      return map ? [] : lcovRecord(disassembly, code);
    });
    for (const { path, code } of bySourceFile(reports)) records.push(lcovRecord(path, code));
    return writeInto(folder, name, records.join(''));
  }

  #countsFor({ tables, namespace }: Acpi, label: string): TableCounts {
    const live = tables.get(label);
    try {
      const counts = this.#seen.get(live) ?? this.#byContent(label, live, namespace);
      this.#seen.set(live, counts);
      counts.map ??= tables.sourceMap(label);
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
  const { name, map, bytes, namespace, methods, statements, taken, notTaken } = counts;
  const listing = listTable(bytes, namespace);
  const declarations = new Set(listing.methods.map(({ offset }) => offset));
  // Declarations outside methods always run, so counting them would inflate the coverage.
  const code = listing.statements.filter(
    ({ offset, method, branch }) => branch || (method !== undefined && !declarations.has(offset)),
  );
  const counted =
    (kind: CountedCode['kind'], ...tallies: Map<number, number>[]) =>
    ({ line, offset, path, method }: { line: number; offset: number; path?: string; method?: string }) => ({
      kind,
      line,
      offset,
      path: path ?? method ?? '',
      runs: tallies.map((tally) => tally.get(offset) ?? 0),
    });
  return {
    name,
    // A viewer opens the files, so ASL that was given as a string is counted by its disassembly.
    map: map?.files.every(realPath) ? map : undefined,
    text: listing.text,
    code: [
      ...listing.methods.map(counted('method', methods)),
      ...code.map(counted('statement', statements)),
      ...code.filter(({ branch }) => branch).map(counted('branch', taken, notTaken)),
    ],
  };
}

/** Moves the counts to their source lines. Where several tables were built from one file, its counts add up. */
function bySourceFile(
  tables: readonly TableCoverage[],
): { file: string; path: string; code: CountedCode[] }[] {
  const files = new Map<string, { file: string; code: Map<string, CountedCode> }>();
  for (const { map, code } of tables) {
    const paths = new Map(map?.files.map((file) => [file, realPath(file) ?? file]));
    const timesSeen = counter();
    for (const { kind, path, offset, runs } of code) {
      const source = map?.lineAt(offset);
      if (!source) continue;
      const { file, line } = source;
      const real = paths.get(file) ?? file;
      const merged = files.get(real) ?? { file, code: new Map<string, CountedCode>() };
      files.set(real, merged);
      const place = `${file}:${line} ${kind} ${path}`;
      const key = `${line} ${kind} ${path} ${timesSeen(place)}`;
      const before = merged.code.get(key)?.runs;
      merged.code.set(key, { kind, path, line, runs: runs.map((count, i) => count + (before?.[i] ?? 0)) });
    }
  }
  return Array.from(files, ([path, { file, code }]) => ({ file, path, code: [...code.values()] }));
}

function formatRatio(name: string, { hit, total }: CoverageRatio): string {
  const percent = total === 0 ? 100 : Math.floor((100 * hit) / total);
  return `${name.padEnd(10)} ${String(percent).padStart(3)}%  ${hit} of ${total}`;
}

/** Hashes the text with 32-bit FNV-1a. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

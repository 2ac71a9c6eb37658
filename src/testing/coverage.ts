import { bytesToText } from '../core/bytes.js';
import { disassembleTable, type Acpi, type Listing, type TraceEvent } from '../index.js';
import { writeInto } from '../node/write.js';

export interface Ratio {
  readonly hit: number;
  readonly total: number;
}

export interface CoverageSummary {
  readonly methods: Ratio;
  readonly statements: Ratio;
  /** Each `If` and `While` has two. */
  readonly branches: Ratio;
  /** The paths of the methods that never ran. */
  readonly missed: readonly string[];
}

/** How often each thing in one table ran, by its offset. */
class TableCounts {
  readonly methods = new Map<number, number>();
  readonly statements = new Map<number, number>();
  readonly taken = new Map<number, number>();
  readonly notTaken = new Map<number, number>();

  constructor(
    /** For its file. */
    readonly name: string,
    readonly disassemble: () => Listing,
  ) {}
}

/** Counts the AML that runs, over any number of machines. Tables with the same bytes count as one. */
export class Coverage {
  readonly #tables = new Map<string, TableCounts>();

  /** `loadMachine` does this for its `coverage` option. Returns the function that stops it. */
  watch(acpi: Acpi): () => void {
    const byLabel = new Map<string, TableCounts>();
    const add = (label: string) => byLabel.set(label, this.#countsFor(acpi, label));
    for (const { label, loaded } of acpi.tables.list()) if (loaded) add(label);
    const stops = [
      acpi.tables.onChange(({ kind, table }) => kind === 'load' && add(table.label)),
      acpi.trace((event) => count(byLabel, event), { statements: true }),
    ];
    return () => stops.forEach((stop) => stop());
  }

  summary(): CoverageSummary {
    const reports = this.#reports();
    const ratio = (counts: readonly number[]) => ({
      hit: counts.filter(Boolean).length,
      total: counts.length,
    });
    const methods = reports.flatMap((report) => report.methods);
    return {
      methods: ratio(methods.map(({ runs }) => runs)),
      statements: ratio(reports.flatMap((report) => report.statements.map(({ runs }) => runs))),
      branches: ratio(reports.flatMap((report) => report.branches.flatMap(({ ways }) => ways))),
      missed: methods.filter(({ runs }) => runs === 0).map(({ path }) => path),
    };
  }

  /** The summary, for people. */
  toString(): string {
    const { missed, ...ratios } = this.summary();
    const lines = Object.entries<Ratio>(ratios).map(([name, { hit, total }]) => {
      const percent = total === 0 ? 100 : Math.floor((100 * hit) / total);
      return `${name.padEnd(10)} ${String(percent).padStart(3)}%  ${hit} of ${total}`;
    });
    return [...lines, ...(missed.length > 0 ? [`never run: ${missed.join(' ')}`] : [])].join('\n');
  }

  /** Writes each table's disassembly, and an lcov file that counts its lines. Gives that file's path. */
  write(folder: string, name = 'lcov.info'): string {
    const records = this.#reports().map((report) =>
      lcovRecord(writeInto(folder, `${report.name}.dsl`, report.text), report),
    );
    return writeInto(folder, name, records.join(''));
  }

  #countsFor(acpi: Acpi, label: string): TableCounts {
    const content = bytesToText(acpi.tables.read(label));
    let counts = this.#tables.get(content);
    if (!counts) {
      // Other test files may write other tables under the same label into the same folder.
      counts = new TableCounts(`${label.replace(/\W/g, '_')}-${digest(content)}`, listingOf(acpi, label));
      this.#tables.set(content, counts);
    }
    return counts;
  }

  #reports(): Report[] {
    return [...this.#tables.values()].map(report);
  }
}

/** Late, when the namespace knows the most argument counts. A `restore` may have taken the table away by then. */
function listingOf(acpi: Acpi, label: string): () => Listing {
  const early = acpi.tables.find(label)?.autoload ? undefined : disassembleTable(acpi, label);
  return () => early ?? disassembleTable(acpi, label);
}

function count(tables: ReadonlyMap<string, TableCounts>, event: TraceEvent): void {
  if (!('site' in event) || !event.site) return;
  const counts = tables.get(event.site.table);
  const branch = event.kind === 'branch' && (event.taken ? counts?.taken : counts?.notTaken);
  const map = event.kind === 'call' ? counts?.methods : branch === false ? counts?.statements : branch;
  map?.set(event.site.offset, (map.get(event.site.offset) ?? 0) + 1);
}

type Report = ReturnType<typeof report>;

function report({ name, disassemble, methods, statements, taken, notTaken }: TableCounts) {
  const listing = disassemble();
  const declarations = new Set(listing.methods.map(({ offset }) => offset));
  // Declarations outside methods always run, and would only flatter the figure.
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
      .map(({ line, offset }) => ({ line, ways: [taken.get(offset) ?? 0, notTaken.get(offset) ?? 0] })),
  };
}

function lcovRecord(file: string, { methods, statements, branches }: Report): string {
  const totals = (found: string, hit: string, counts: readonly number[]) => [
    `${found}:${counts.length}`,
    `${hit}:${counts.filter(Boolean).length}`,
  ];
  const lines = new Map(
    [...methods, ...statements].sort((a, b) => a.line - b.line).map(({ line, runs }) => [line, runs]),
  );
  return [
    'TN:',
    `SF:${file}`,
    ...methods.map(({ line, path }) => `FN:${line},${path}`),
    ...methods.map(({ runs, path }) => `FNDA:${runs},${path}`),
    ...totals(
      'FNF',
      'FNH',
      methods.map(({ runs }) => runs),
    ),
    ...branches.flatMap(({ line, ways }) =>
      ways.map((runs, way) => `BRDA:${line},0,${way},${ways.some(Boolean) ? runs : '-'}`),
    ),
    ...totals(
      'BRF',
      'BRH',
      branches.flatMap(({ ways }) => ways),
    ),
    ...[...lines].map(([line, runs]) => `DA:${line},${runs}`),
    ...totals('LF', 'LH', [...lines.values()]),
    'end_of_record\n',
  ].join('\n');
}

/** FNV-1a. */
function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

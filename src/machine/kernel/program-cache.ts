import { InputFinder } from '../../analysis/inputs.js';
import type { LiveObject } from '../../analysis/names.js';
import { Program } from '../../analysis/program.js';
import { dsdtFirst, loadsAtBoot } from '../../core/signatures.js';
import { COST } from '../../interpreter/costs.js';
import { typeOf } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { Method, type CodeSource } from '../../namespace/objects.js';
import type { Table } from '../../tables/table.js';
import type { Kernel } from './kernel.js';

/** A statement takes about 200 times the memory of its bytes. The largest real machines have 1 MiB of AML. */
export const MAX_CODE_SIZE = 4 * 1024 * 1024;

export interface Analysis {
  readonly program: Program;
  readonly finder: InputFinder;
}

/** Keeps the static analysis of a machine's tables. It is made on first use, which a clean boot never reaches. */
export class ProgramCache {
  private planned: (() => Analysis) | undefined = undefined;
  private pinned: Analysis | undefined = undefined;
  /** What each table held when it was analysed, by its label. */
  private readonly contents = new Map<string, string>();
  private size = 0;

  constructor(private readonly kernel: Kernel) {}

  /** Counts terms that an analysis looks at. It throws if a boot is running and has spent its budget. */
  readonly charge = (terms: number): void =>
    this.kernel.interpreter.meter.chargeBoot(COST.analyseTerms(terms));

  /** Takes the analysis of an instance with the same tables, and keeps it whatever tables come and go. */
  pin(analysis: Analysis): void {
    this.pinned = analysis;
  }

  get(): Analysis {
    // Tables are added to one program, so the faults that knew fewer of them must be explained first.
    this.kernel.diagnostics.explainWaiting();
    return this.pinned ?? this.plan()();
  }

  /** Notes the tables as they are now, and gives the function that analyses them on its first call. */
  plan(): () => Analysis {
    const { tables } = this.kernel;
    const wanted = tables.all.filter(({ signature, loaded }) => loaded || loadsAtBoot(signature));
    const identities = new Map(wanted.map((table) => [table.label, identityOf(table)]));
    if ([...this.contents].some(([label, identity]) => identities.get(label) !== identity)) this.clear();

    const added = wanted.filter(({ label }) => !this.contents.has(label)).sort(dsdtFirst);
    const bytes = added.reduce((sum, { length }) => sum + length, 0);
    this.charge(tables.all.length);
    this.kernel.interpreter.meter.chargeBoot(COST.analyseCode(Math.min(bytes, MAX_CODE_SIZE)));
    for (const table of added) this.contents.set(table.label, identityOf(table));
    const affordable = added.filter(({ length }) => (this.size += length) <= MAX_CODE_SIZE);
    let earlier = this.planned;
    if (earlier && affordable.length === 0) return earlier;
    const code = affordable.map((table) => this.preserve(table));
    let analysis: Analysis | undefined;
    return (this.planned = () => {
      // The inputs are let go once they are used, since this function is kept.
      analysis ??= this.extend(earlier?.(), code.splice(0));
      earlier = undefined;
      return analysis;
    });
  }

  private extend(earlier: Analysis | undefined, code: readonly (() => CodeSource)[]): Analysis {
    const program = earlier?.program ?? new Program({ get: (path) => this.hostObject(path) });
    for (const read of code) program.add(read());
    return { program, finder: new InputFinder(program, this.charge) };
  }

  private clear(): void {
    this.planned = undefined;
    this.contents.clear();
    this.size = 0;
  }

  /** AML or the host may write to the table before the analysis reads it. */
  private preserve(table: Table): () => CodeSource {
    const { loader, tables } = this.kernel;
    const loaded = loader.loaded.get(table.index)?.source;
    // A table in physical memory runs from a copy, which no write reaches.
    if (loaded && table.content.origin === 'physical') return () => loaded;
    const [label, bytes] = [table.label, tables.preserve(table)];
    return () => ({ label, bytes: bytes() });
  }

  /** What tables have declared so far is left out, so that the analysis is the same whenever it is made. */
  private hostObject(path: string): LiveObject | undefined {
    const node = this.kernel.moment.nodeAt(path);
    return node && node.owner.table === undefined ? describeForAnalysis(path, node) : undefined;
  }
}

/** Describes an object that the analysis is to take as given, and not as any table's. */
export function describeForAnalysis(path: string, { object }: Pick<Node, 'object'>): LiveObject {
  return {
    path,
    type: typeOf(object),
    table: undefined,
    ...(object instanceof Method && { method: object }),
  };
}

export function identityOf(table: Table): string {
  return `${table.index} ${table.length} ${table.content.hash}`;
}

import { InputFinder } from '../../analysis/inputs.js';
import type { LiveNamespace } from '../../analysis/names.js';
import { MAX_CODE_SIZE, Program, type ReplacedMethod } from '../../analysis/program.js';
import { dsdtFirst, loadsAtBoot } from '../../core/signatures.js';
import { COST } from '../../interpreter/costs.js';
import { typeOf } from '../../namespace/data.js';
import { Method, type CodeSource } from '../../namespace/objects.js';
import type { Table } from '../../tables/table.js';
import type { Kernel } from './kernel.js';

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
  private replaced: readonly ReplacedMethod[] = [];

  constructor(private readonly kernel: Kernel) {}

  /** Counts terms that an analysis looks at. It throws if a boot is running and has spent its budget. */
  readonly charge = (terms: number): void =>
    this.kernel.interpreter.meter.chargeBoot(COST.analyseTerms(terms));

  /** Takes the analysis of an instance with the same tables, and keeps it whatever tables come and go. */
  pin(analysis: Analysis): void {
    this.pinned = analysis;
  }

  get(): Analysis {
    // New tables are added to the same program, so earlier faults must be explained before it changes.
    this.kernel.diagnostics.explainWaiting();
    return this.pinned ?? this.plan()();
  }

  /** Notes the tables as they are now, and gives the function that analyses them on its first call. */
  plan(): () => Analysis {
    const { tables, replaced } = this.kernel;
    if (replaced.length + this.replaced.length > 0 && replaced !== this.replaced) this.clear();
    this.replaced = replaced;
    const wanted = tables.all.filter(({ signature, loaded }) => loaded || loadsAtBoot(signature));
    const identities = new Map(wanted.map((table) => [table.label, identityOf(table)]));
    if ([...this.contents].some(([label, identity]) => identities.get(label) !== identity)) this.clear();

    const added = wanted.filter(({ label }) => !this.contents.has(label)).sort(dsdtFirst);
    const bytes = added.reduce((sum, { length }) => sum + length, 0);
    this.charge(tables.all.length);
    this.kernel.interpreter.meter.chargeBoot(COST.analyseCode(Math.min(bytes, MAX_CODE_SIZE)));
    for (const table of added) this.contents.set(table.label, identityOf(table));
    let earlier = this.planned;
    if (earlier && added.length === 0) return earlier;
    const code = added.map((table) => this.preserve(table));
    let analysis: Analysis | undefined;
    return (this.planned = () => {
      // The inputs are let go once they are used, since this function is kept.
      analysis ??= this.extend(earlier?.(), code.splice(0), replaced);
      earlier = undefined;
      return analysis;
    });
  }

  /** Reads tables into a program that is not kept. With `'all'`, it takes every object there is now as given. */
  readApart(tables: readonly Table[], given: 'all' | 'host'): Program {
    const program = this.newProgram(given, this.kernel.replaced);
    for (const table of tables) program.add(this.preserve(table)());
    return program.requireWhole();
  }

  private extend(
    earlier: Analysis | undefined,
    code: readonly (() => CodeSource)[],
    replaced: readonly ReplacedMethod[],
  ): Analysis {
    // What tables have declared so far is left out, so that the analysis is the same whenever it is made.
    const program = earlier?.program ?? this.newProgram('host', replaced);
    for (const read of code) program.add(read());
    return { program, finder: new InputFinder(program, this.charge) };
  }

  private newProgram(given: 'all' | 'host', replaced: readonly ReplacedMethod[]): Program {
    const namespace: LiveNamespace = {
      get: (path) => {
        const node = this.kernel.moment.nodeAt(path);
        if (!node || (given === 'host' && node.owner.table !== undefined)) return undefined;
        const { object } = node;
        return {
          path,
          type: typeOf(object),
          table: undefined,
          ...(object instanceof Method && { method: object }),
        };
      },
    };
    return new Program(namespace, replaced);
  }

  private clear(): void {
    this.planned = undefined;
    this.contents.clear();
  }

  /** AML or the host may write to the table before the analysis reads it. */
  private preserve(table: Table): () => CodeSource {
    const { loader, tables } = this.kernel;
    const loaded = loader.loaded.get(table.index)?.source;
    // A table in physical memory runs from a copy, which no write reaches.
    if (loaded && table.content.origin === 'physical') return () => loaded;
    const [label, bytes, map] = [table.label, tables.preserve(table), table.content.map];
    return () => ({ label, bytes: bytes(), map });
  }
}

export function identityOf(table: Table): string {
  return `${table.index} ${table.length} ${table.content.hash}`;
}

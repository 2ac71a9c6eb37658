import { Acpi } from '../../machine/acpi.js';
import { AmlError, siteKey, type Diagnostic } from '../../core/error.js';
import { dsdtFirst } from '../../core/signatures.js';
import { copyMachine } from '../../machine/copy.js';
import { isUnusablePreset } from '../../machine/instruments/presets.js';
import type { Snapshot } from '../../machine/instruments/snapshots.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import type { EngineOptions } from '../../machine/kernel/options.js';
import { bootWith } from '../../machine/start.js';
import { getFollowingAlias } from '../../machine/views/aliases.js';
import { Effects } from './effects.js';
import type { Call, PlacedDelay, CheckRun } from './runs.js';

/** Real methods need far fewer steps. One that exceeds this is in a loop that a wrong value made endless. */
const MAX_STEPS = 5_000_000;

/** A booted copy of the user's machine, with guessing on. */
export class CheckedMachine {
  readonly acpi: Acpi;
  readonly kernel: Kernel;
  /** The labels of the tables that the boot loads, in order. AML loads any others. */
  readonly bootTables: readonly string[];
  /** What the boot reported. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether the boot took a guess, and whether dynamic tables were loaded after it. */
  readonly hasGuessed: boolean;
  readonly hasLoadedMore: boolean;
  private readonly booted: Snapshot;
  private readonly effects: Effects;
  private isDisturbed = false;

  /** The settings that were guessed for `sibling` hold here too, so that the two differ only by `changes`. */
  constructor(original: Acpi, changes: EngineOptions = {}, sibling?: CheckedMachine) {
    const acpi = copyMachine(original, {
      maxSteps: MAX_STEPS,
      firmwareOnly: true,
      ownAnalysis: true,
      guess: true,
      guessed: sibling?.acpi.guesses,
      repair: false,
      ...changes,
    });
    const { kernel } = Acpi.partsOf(acpi);
    // The rules hold on to statements, so the analysis must stay the same whatever tables come and go.
    const source = sibling?.kernel ?? Acpi.partsOf(original).kernel;
    if (source.loader.loaded.size > 0) kernel.programs.pin(source.programs.get());
    this.acpi = acpi;
    this.kernel = kernel;
    const tables = kernel.tables.all.filter(({ autoload }) => autoload);
    tables.sort(dsdtFirst);
    this.bootTables = tables.map(({ label }) => label);
    bootWith(acpi);
    // Where the original has not booted, only this boot shows which tables the firmware adds.
    kernel.programs.pin(kernel.programs.get());
    this.effects = new Effects(kernel.programs.get().program);
    this.diagnostics = firmwareFaults(acpi.diagnostics);
    this.hasGuessed = acpi.guesses.length > 0;
    this.hasLoadedMore = kernel.tables.all.some(({ dynamic, loaded }) => dynamic && !loaded);
    if (this.hasLoadedMore) this.loadDynamicTables();
    this.booted = acpi.snapshot();
  }

  /**
   * A dump holds a dynamic table because the machine loaded it, mostly when the processor driver started. The
   * moment is not known, so a fault of this load is left to the analysis, which words it as a possibility.
   */
  private loadDynamicTables(): void {
    const { tables, loader } = this.kernel;
    // From now on, the firmware's own `Load` of such a table succeeds and does nothing.
    tables.autoloadDynamic();
    this.kernel.run('loading the dynamic tables', loader.loadAll());
  }

  /** Goes back to the state that the boot left. */
  reset(): void {
    if (this.isDisturbed) this.acpi.restore(this.booted);
    this.isDisturbed = false;
  }

  /** Evaluates an object in the state that the boot left. The machine then stays as the run left it. */
  run(call: Call): CheckRun {
    const { acpi } = this;
    this.reset();
    const fields = new Set<string>();
    const delays = new Map<string | undefined, PlacedDelay>();
    const reported = acpi.diagnostics.length;
    const stops = [
      acpi.onAccess(({ field, write }) => !write && field !== undefined && fields.add(field)),
      acpi.onDelay(({ microseconds }) => {
        const site = this.kernel.interpreter.scheduler.current?.execution?.callChain()[0];
        const key = site && siteKey(site);
        const { longest = 0, total = 0 } = delays.get(key) ?? {};
        delays.set(key, { site, longest: Math.max(longest, microseconds), total: total + microseconds });
      }),
    ];
    const { path: target = call.path } = getFollowingAlias(acpi.namespace, call.path) ?? {};
    let openMethod: string | undefined;
    this.kernel.interpreter.onEndWithoutReturn = (method, entry) => {
      if (entry.path === target) openMethod = method.path;
    };
    const start = acpi.now();
    this.isDisturbed = !this.onlyReads(call.path);
    let outcome: Pick<CheckRun, 'result' | 'error'>;
    try {
      outcome = { result: acpi.evaluate(call.path, ...call.args), error: undefined };
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      outcome = { result: undefined, error };
    } finally {
      for (const stop of stops) stop();
    }
    // Reading data changes nothing, unless it leads to a field.
    this.isDisturbed ||= fields.size > 0 || acpi.diagnostics.length > reported;
    return {
      ...call,
      ...outcome,
      openMethod,
      diagnostics: firmwareFaults(acpi.diagnostics.slice(reported)),
      delays: [...delays.values()],
      milliseconds: acpi.now() - start,
      dependsOn: [...fields].filter((path) => this.isUnknown(path)),
    };
  }

  /** A restore costs more than most runs, so it is worth knowing which need none. */
  private onlyReads(path: string): boolean {
    const node = this.acpi.namespace.get(path);
    if (node?.type !== 'Method') return node?.target === undefined;
    const name = this.kernel.programs.get().program.entryAt(path);
    return name !== undefined && this.effects.onlyReads(name);
  }

  private isUnknown(path: string): boolean {
    const { program } = this.kernel.programs.get();
    const name = program.entryAt(path);
    return !name || this.kernel.unknowns.has(name, program);
  }
}

function firmwareFaults(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.filter((diagnostic) => !isUnusablePreset(diagnostic));
}

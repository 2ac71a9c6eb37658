import { AmlError } from '../core/error.js';
import type { Procedure } from '../interpreter/threads/procedure.js';
import { initialize } from './boot/initialize.js';
import { Kernel } from './kernel/kernel.js';
import { ReferenceCache } from './kernel/reference-cache.js';
import { Guesses } from './guess/guesses.js';
import { PollGuesser } from './guess/polls.js';
import { guessSettings } from './guess/settings.js';
import type { GuessedSettings } from './guess/trial.js';
import { Mocks, type ValueMock } from './instruments/mocks.js';
import { Presets } from './instruments/presets.js';
import { Replacements } from './instruments/replacements.js';
import { Tracing } from './instruments/tracing.js';
import { optionsForCopy, type AcpiOptions, type CopyOptions } from './options.js';

/** A mock or a script that is to be in place as early in the boot as its object is. */
export interface BootChange {
  readonly target: string;
  readonly apply: () => unknown;
}

/** What stands behind one `Acpi`: a kernel, the instruments on it, and the boot that involves both. */
export class Instance {
  readonly kernel: Kernel;
  readonly guesses: Guesses;
  readonly mocks: Mocks;
  readonly replacements: Replacements;
  readonly tracing: Tracing;
  readonly presets: Presets;
  readonly references: ReferenceCache;
  /** The mocks of the machine that this is a copy of. `bootWith` applies them. */
  inheritedMocks: readonly ValueMock[] = [];
  private settings: GuessedSettings | undefined = undefined;
  private initializing = false;

  constructor(options: AcpiOptions) {
    const kernel = (this.kernel = new Kernel(options));
    this.guesses = new Guesses(kernel.diagnostics.report, kernel.muting);
    this.mocks = new Mocks(kernel);
    this.replacements = new Replacements(kernel, this.mocks);
    this.tracing = new Tracing(kernel);
    this.presets = new Presets(kernel, options.presets ?? {});
    this.references = new ReferenceCache(kernel);
    if (kernel.options.guess)
      kernel.interpreter.loopWatcher = new PollGuesser(kernel, this.presets, this.guesses);
  }

  /** See `copyMachine`. */
  copy(options: CopyOptions): Instance {
    const copy = new Instance(optionsForCopy(this.kernel, options));
    // A copy may share another machine's analysis, which would not explain its postponed faults. So none is postponed.
    copy.kernel.diagnostics.stopWaiting();
    copy.presets.start();
    copy.kernel.tables.copyFrom(this.kernel.tables);
    if (!options.ownAnalysis) copy.kernel.programs = this.kernel.programs;
    const settings = options.guessed?.filter(({ kind }) => kind === 'setting');
    copy.settings = settings && new Map(settings.map((guess) => [guess.path, guess]));
    copy.replacements.copyFrom(this.replacements);
    if (!options.firmwareOnly) copy.inheritedMocks = this.mocks.values();
    return copy;
  }

  load(): Procedure<void> {
    return this.kernel.interpreter.meter.duringBoot(this.guessAndLoad());
  }

  initialize(): Procedure<void> {
    return this.kernel.diagnostics.during('initialize', this.initializeOnce());
  }

  /** Applies the inherited mocks and the changes whose objects exist. The result applies the others. */
  applyEarly(changes: readonly BootChange[]): () => void {
    const inherited = this.inheritedMocks.map(({ path, value, argumentCount, afterBoot }) => ({
      target: path,
      afterBoot,
      apply: () => this.mocks.add(path, value, { argumentCount }),
    }));
    const all: (BootChange & { afterBoot?: boolean })[] = [...inherited, ...changes];
    const { namespace } = this.kernel.interpreter;
    const early = all.filter(({ target, afterBoot }) => !afterBoot && namespace.lookUp(target));
    for (const { apply } of early) apply();
    return () => {
      for (const change of all) if (!early.includes(change)) change.apply();
    };
  }

  private *guessAndLoad(): Procedure<void> {
    const { options, loader, diagnostics } = this.kernel;
    // Settings must be in place before any table has tested them.
    if (options.guess && loader.loaded.size === 0) {
      const settings = this.settings ?? guessSettings(this);
      this.presets.guess(settings);
      for (const guess of settings.values()) this.guesses.add(guess);
    }
    yield* diagnostics.during('load', loader.loadAll());
  }

  private *initializeOnce(): Procedure<void> {
    const { kernel } = this;
    if (kernel.initialized || this.initializing) {
      throw new AmlError(
        'AE_ALREADY_EXISTS',
        `this instance is already ${this.initializing ? 'being ' : ''}initialised`,
      );
    }
    this.initializing = true;
    try {
      yield* kernel.interpreter.meter.duringBoot(initialize(kernel));
    } finally {
      this.initializing = false;
    }
    this.presets.reportUnmatched();
    this.replacements.reportUnmatched();
  }
}

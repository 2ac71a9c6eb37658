import { AmlError } from '../core/error.js';
import type { Procedure } from '../interpreter/threads/procedure.js';
import type { AmlArgument } from '../interpreter/values/host-values.js';
import { initialize } from './boot/initialize.js';
import type { Kernel } from './kernel/kernel.js';
import { ReferenceCache } from './kernel/reference-cache.js';
import { Guesses } from './guess/guesses.js';
import { PollGuesser } from './guess/polls.js';
import { guessSettings } from './guess/settings.js';
import type { Settings } from './guess/trial.js';
import { Mocks } from './instruments/mocks.js';
import { Presets } from './instruments/presets.js';
import { Replacements } from './instruments/replacements.js';
import { Snapshot } from './instruments/snapshots.js';
import { Tracing } from './instruments/tracing.js';

/** What stands behind one `Acpi`: a kernel, the instruments on it, and the boot that involves both. */
export class Instance {
  readonly guesses: Guesses;
  readonly mocks: Mocks;
  readonly replacements: Replacements;
  readonly tracing: Tracing;
  readonly presets: Presets;
  readonly references: ReferenceCache;
  /** If this is set before the load, the option `guess` takes these values and makes no search of its own. */
  settings: Settings | undefined = undefined;
  private initializing = false;

  constructor(
    readonly kernel: Kernel,
    presets: Readonly<Record<string, AmlArgument>>,
  ) {
    this.guesses = new Guesses(kernel.diagnostics.report);
    this.mocks = new Mocks(kernel);
    this.replacements = new Replacements(kernel, this.mocks);
    this.tracing = new Tracing(kernel);
    this.presets = new Presets(kernel, presets);
    this.references = new ReferenceCache(kernel);
    if (kernel.options.guess)
      kernel.interpreter.loopWatcher = new PollGuesser(kernel, this.presets, this.guesses);
  }

  load(): Procedure<void> {
    return this.kernel.interpreter.meter.duringBoot(this.guessAndLoad());
  }

  initialize(): Procedure<void> {
    return this.kernel.diagnostics.during('initialize', this.initializeOnce());
  }

  snapshot(): Snapshot {
    return new Snapshot(this.kernel, this.mocks, this.replacements, this.guesses);
  }

  private *guessAndLoad(): Procedure<void> {
    const { options, loader, diagnostics } = this.kernel;
    // Settings must be in place before any table has tested them.
    if (options.guess && loader.loaded.size === 0) {
      const settings = this.settings ?? guessSettings(this.kernel, this.presets);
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

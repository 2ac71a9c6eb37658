import type { Instance } from '../instance.js';
import type { SearchCall } from './question.js';
import type { Choices } from './symbolic.js';
import type { SearchRun } from './trail.js';
import { Trial, type Stage } from './trial.js';
import type { WitnessValue } from './witness.js';

/** An evaluation that runs for longer than this has met a loop that a wrong value made endless. */
export const MAX_TRIAL_STEPS = 20_000_000;
/** Each saved boot holds a whole machine. */
const MAX_BOOTS = 8;

interface SavedBoot {
  readonly trial: Trial;
  readonly stage: Stage;
}

/** Makes runs, each from the latest point of an earlier boot that its settings would not have changed. */
export class Runner {
  /** The work that has been done so far. */
  readonly spent = {
    runs: 0,
    boots: 0,
    steps: 0,
    loads: 0,
    replays: 0,
    guessings: 0,
    turns: 0,
    analyses: 0,
    solving: 0,
  };
  /** In each of these lists, the boot that was used last comes first. */
  private readonly loaded: SavedBoot[] = [];
  private readonly booted: SavedBoot[] = [];
  private readonly replayed: SavedBoot[] = [];

  constructor(private readonly original: Instance) {}

  run(calls: readonly SearchCall[], choices: Choices): SearchRun {
    const settings = settingsIn(choices);
    const trial = resume(this.booted, settings) ?? this.boot(settings);
    this.spent.runs++;
    return this.counting(trial, () => trial.call(calls, choices));
  }

  /** Runs the calls as `eval` would: after a whole boot with the presets, with the user's limits and guessing. */
  replay(
    calls: readonly SearchCall[],
    choices: Choices,
    values: readonly Pick<WitnessValue, 'path' | 'value'>[],
  ): SearchRun {
    const settings = settingsIn(choices);
    let trial = resume(this.replayed, settings, ({ stage }) => stage.settings.size === settings.size);
    if (!trial) {
      const presets = Object.fromEntries(values.map(({ path, value }) => [path, value]));
      this.spent.replays++;
      // Presets may change what is guessed.
      const guessed = values.length === 0 ? this.guessed : undefined;
      if (!guessed) this.spent.guessings++;
      trial = new Trial(this.original, { presets, guessed }, true);
      trial.proceed(settings);
      trial.load();
      this.counting(trial, (loaded) => loaded.initialize());
      keep(this.replayed, trial, settings);
    }
    return this.counting(trial, (booted) => booted.call(calls, choices));
  }

  /** What the original's own load has guessed, if it has had one. */
  private get guessed() {
    const { kernel, guesses } = this.original;
    return kernel.loader.loaded.size > 0 ? guesses.list : undefined;
  }

  private boot(settings: Choices): Trial {
    const trial = resume(this.loaded, settings) ?? this.load(settings);
    this.spent.boots++;
    this.counting(trial, () => trial.initialize());
    return keep(this.booted, trial, settings);
  }

  private load(settings: Choices): Trial {
    this.spent.loads++;
    const trial = new Trial(this.original, { maxSteps: MAX_TRIAL_STEPS, guessed: this.guessed });
    trial.proceed(settings);
    trial.load();
    return keep(this.loaded, trial, settings);
  }

  private counting<T>(trial: Trial, work: (trial: Trial) => T): T {
    const before = trial.steps;
    const result = work(trial);
    this.spent.steps += trial.steps - before;
    return result;
  }
}

/** The key of a field or a name is its path. */
export function settingsIn(choices: Choices): Choices {
  return new Map([...choices].filter(([key]) => key.startsWith('\\')));
}

function resume(
  boots: SavedBoot[],
  settings: Choices,
  fits: (boot: SavedBoot) => boolean = () => true,
): Trial | undefined {
  const index = boots.findIndex((boot) => fits(boot) && boot.trial.resume(boot.stage, settings));
  if (index < 0) return undefined;
  boots.unshift(...boots.splice(index, 1));
  return boots[0]?.trial;
}

/** The boot without settings serves most questions, so it is never dropped. */
function keep(boots: SavedBoot[], trial: Trial, settings: Choices): Trial {
  boots.unshift({ trial, stage: trial.save() });
  if (boots.length > MAX_BOOTS)
    boots.splice(
      boots.findLastIndex(({ stage }) => stage.settings.size > 0),
      1,
    );
  trial.proceed(settings);
  return trial;
}

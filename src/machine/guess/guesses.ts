import { hostFailure, type CallSite, type FaultReporter } from '../../core/error.js';
import { Listeners, type Muting } from '../../core/listeners.js';

/** A value that was assumed so that the code could go on. Nothing shows that the real machine has it. */
export interface Guess {
  /** A setting is chosen before the tables load, like a preset. A poll is a register that a loop waited for. */
  readonly kind: 'setting' | 'poll';
  /** The field's path. */
  readonly path: string;
  readonly value: bigint;
  /** The condition or the loop that it was chosen for. */
  readonly site: CallSite;
}

export type GuessListener = (guess: Guess) => unknown;

/** The guesses that an instance has made. */
export class Guesses {
  readonly list: Guess[] = [];
  readonly listeners: Listeners<GuessListener>;

  constructor(
    private readonly report: FaultReporter,
    muting: Muting,
  ) {
    this.listeners = new Listeners(muting);
  }

  /** A loop may need another answer each time that it runs. Only its latest is kept, so the list stays short. */
  add(guess: Guess): void {
    const earlier = this.find(guess.path, guess.site);
    if (earlier?.value === guess.value) return;
    this.list[earlier ? this.list.indexOf(earlier) : this.list.length] = Object.freeze(guess);
    for (const listener of this.listeners.all) {
      try {
        listener(guess);
      } catch (error) {
        this.report(hostFailure('a guess listener', error), 'ignored');
      }
    }
  }

  find(path: string | undefined, { table, offset }: CallSite): Guess | undefined {
    return this.list.find(
      (guess) =>
        guess.site.offset === offset && guess.site.table === table && (path ?? guess.path) === guess.path,
    );
  }

  save(): () => void {
    const saved = this.list.slice();
    return () => void this.list.splice(0, Infinity, ...saved);
  }
}

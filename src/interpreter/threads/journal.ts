import type { Clock } from '../../hardware/clock.js';
import { finish, type Procedure, type Wait } from './procedure.js';

/** Thrown to leave an instruction that must wait. */
export const SUSPENDED = new Error('the instruction waits, and will run again');

class JournalledFailure {
  constructor(readonly error: unknown) {}
}

/**
 * Lets operators be plain functions although they may have to wait. An instruction that must wait throws, and
 * is later replayed from its start. The journal then returns the recorded results of its earlier effects,
 * instead of repeating them. So an operator must change nothing before its last wait, except through the
 * journal.
 */
export class Journal {
  /** The next entry to write, or to replay. */
  position = 0;
  private replayable = 0;
  private readonly entries: unknown[] = [];
  private pending: { procedure: Procedure<unknown>; wait: Wait; recorded: boolean } | undefined = undefined;

  private replayStart = 0;

  constructor(private readonly clock: Clock) {}

  get replaying(): boolean {
    return this.position < this.replayable;
  }

  /** Gives, or throws, what the effect at this point did the first time. */
  replay(): unknown {
    const entry = this.entries[this.position++];
    // The first run has paid for the work up to here, so the time that the replay took is given back.
    if (this.position === this.replayable) this.clock.offset = this.replayStart - this.clock.steps;
    if (entry instanceof JournalledFailure) throw entry.error;
    return entry;
  }

  record<T>(outcome: T): T {
    this.entries[this.position++] = outcome;
    return outcome;
  }

  /** Calls `effect` in the first run only. */
  once<T>(effect: () => T): T {
    return this.replaying ? (this.replay() as T) : this.record(effect());
  }

  /** Records `value` in the first run, and returns that recorded value in a replay. */
  keep<T>(value: T): T {
    return this.replaying ? (this.replay() as T) : this.record(value);
  }

  /**
   * Marks the next entries as belonging to `subject`. If the first run had another subject here, the replay
   * stops.
   */
  expect(subject: object): void {
    if (this.replaying && this.entries[this.position] !== subject) this.replayable = 0;
    this.keep(subject);
  }

  /** Runs `procedure` in the first run only. */
  perform<T>(procedure: Procedure<T>): T {
    if (this.replaying) return this.replay() as T;
    const step = procedure.next();
    if (step.done) return this.record(step.value);
    this.pending = { procedure, wait: step.value, recorded: true };
    throw SUSPENDED;
  }

  /**
   * Waits for a one-time preparation, such as activating a region, which the replay will not ask for again. A
   * failure is replayed in place of the next effect, so that the operator can clean up after it.
   */
  retryAfter(procedure: Procedure<unknown>): void {
    const step = procedure.next();
    if (step.done) return;
    this.pending = { procedure, wait: step.value, recorded: false };
    throw SUSPENDED;
  }

  /** Drops the entries from `position` on, once a loop has noted its progress in an earlier entry. */
  forget(position: number): void {
    this.position = position;
    this.replayable = 0;
  }

  /** Waits for what made the instruction throw `SUSPENDED`, and gets ready for its next run. */
  *settle(): Procedure<void> {
    if (!this.pending) return;
    const { procedure, wait, recorded } = this.pending;
    this.pending = undefined;
    try {
      const outcome = yield* finish(procedure, wait);
      if (recorded) this.record(outcome);
    } catch (error) {
      this.record(new JournalledFailure(error));
    }
    this.replayable = this.position;
    this.position = 0;
    this.replayStart = this.clock.now();
  }
}

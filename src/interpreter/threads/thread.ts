import type { AmlError } from '../../core/error.js';
import type { Execution } from '../execution.js';
import type { WaitCondition, HostWait } from './procedure.js';

/** One request from the host, with all the AML that runs for it. Mutexes belong to threads. */
export class Thread {
  /** The innermost execution. A `Load`, or a handler that evaluates AML, starts another on the same thread. */
  execution: Execution | undefined = undefined;
  /** The clock's step count at which the step budget is spent. */
  stepDeadline = Infinity;
  waitingFor: WaitCondition | HostWait | undefined = undefined;
  /** Set once the host has cancelled the thread. This error is never skipped or turned into a diagnostic. */
  cancellation: AmlError | undefined = undefined;

  constructor(
    readonly id: number,
    /** What the host asked for, such as a method's path. */
    readonly task: string,
  ) {}

  /** Whether it waits for time or for other AML, and not for a handler. */
  get awaitsCondition(): boolean {
    return this.waitingFor?.kind === 'condition';
  }

  awaits(resource: object): boolean {
    return this.waitingFor?.kind === 'condition' && this.waitingFor.resource === resource;
  }

  toString(): string {
    return `thread ${this.id} (${this.task})`;
  }
}

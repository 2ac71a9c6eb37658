import type { Clock } from '../../hardware/clock.js';
import type { WaitCondition, Procedure } from './procedure.js';
import type { Thread } from './thread.js';

export type Resumption = { readonly value: unknown } | { readonly error: unknown };

/** Resumes a procedure without a value. */
export const RESUME: Resumption = Object.freeze({ value: undefined });

/** An asynchronous thread. It can run when it has an answer to what it last yielded. */
export interface ThreadTask {
  readonly thread: Thread;
  readonly procedure: Procedure<unknown>;
  /** Whether the host can cancel it, and so decides how long it may wait. */
  readonly cancellable: boolean;
  readonly settle: (outcome: Resumption) => void;
  answer: Resumption | undefined;
  /** The clock's step count when it last ran. */
  pausedAt: number;
}

/** The tasks that are not running, and whose turn it is. */
export class TaskQueue {
  /** The task that was paused to let the event loop run. It resumes before any other AML runs. */
  paused: ThreadTask | undefined = undefined;
  /** Whether the paused task has halted for the debugger, so that no task may run. */
  halted = false;
  /**
   * Tasks that were requested while other AML ran. They run next, since they would otherwise have started at
   * once.
   */
  readonly unstarted = new Set<ThreadTask>();
  /** The waiting tasks, in the order in which they began to wait. */
  readonly waiting = new Set<ThreadTask>();

  constructor(private readonly clock: Clock) {}

  get empty(): boolean {
    return !this.urgent && this.waiting.size === 0;
  }

  get urgent(): boolean {
    return this.paused !== undefined || this.unstarted.size > 0;
  }

  /** Removes the task that is to run next. */
  take(): ThreadTask | undefined {
    const task = this.next();
    if (!task) return undefined;
    if (task === this.paused) this.paused = undefined;
    this.unstarted.delete(task);
    this.waiting.delete(task);
    return task;
  }

  poll(condition: WaitCondition): Resumption | undefined {
    if (condition.ready()) return { value: true };
    return this.clock.now() >= condition.deadline ? { value: false } : undefined;
  }

  nextDeadline(): number {
    let deadline = Infinity;
    for (const { thread } of this.waiting) {
      if (thread.waitingFor?.kind === 'condition') deadline = Math.min(deadline, thread.waitingFor.deadline);
    }
    return deadline;
  }

  get tasks(): ThreadTask[] {
    return [...(this.paused ? [this.paused] : []), ...this.unstarted, ...this.waiting];
  }

  private next(): ThreadTask | undefined {
    if (this.halted) return undefined;
    if (this.paused) {
      // A cancelled task runs no more AML, so it need not wait for the computation to end.
      return [...this.unstarted, ...this.waiting].find(({ thread }) => thread.cancellation) ?? this.paused;
    }
    for (const task of this.unstarted) return task;
    for (const task of this.waiting) {
      const { waitingFor, cancellation } = task.thread;
      if (waitingFor?.kind === 'condition') task.answer ??= this.poll(waitingFor);
      if (task.answer ?? cancellation) return task;
    }
    return undefined;
  }
}

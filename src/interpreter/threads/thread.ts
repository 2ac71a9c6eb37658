import type { AmlError } from '../../core/error.js';
import type { Execution } from '../execution.js';
import type { Condition } from './procedure.js';

/** One request from the host, with all the AML that runs for it. Mutexes belong to threads. */
export class Thread {
  /** The innermost one: a `Load`, or a handler that evaluates, starts another on the same thread. */
  execution: Execution | undefined = undefined;
  /** The clock's step count at which the step budget is spent. */
  stepDeadline = Infinity;
  waitingFor: Condition | undefined = undefined;
  /** Set once the host has cancelled it. Nothing steps over that. */
  cancellation: AmlError | undefined = undefined;

  constructor(
    readonly id: number,
    /** What the host asked for, such as a method's path. */
    readonly task: string,
  ) {}

  toString(): string {
    return `thread ${this.id} (${this.task})`;
  }
}

/** Follows who waits for whom, until the chain ends or closes. */
export function waitChain(thread: Thread): { readonly text: string; readonly circular: boolean } {
  const seen = new Set<Thread>();
  let text = thread.toString();
  let waiter: Thread | undefined = thread;
  while (waiter?.waitingFor?.deadline === Infinity && !seen.has(waiter)) {
    const holder: Thread | undefined = waiter.waitingFor.holder?.();
    text += `${seen.size > 0 ? ', which' : ''} waits for ${waiter.waitingFor.what}`;
    if (holder) text += `, held by ${holder.toString()}`;
    seen.add(waiter);
    waiter = holder;
  }
  return { text, circular: seen.size > 0 && waiter === thread };
}

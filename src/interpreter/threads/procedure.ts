import { isPromise } from '../../core/arguments.js';
import { hostFailure, type AmlError } from '../../core/error.js';
import { CannotWait } from '../../core/steps.js';
import type { Thread } from './thread.js';

/**
 * Work that may have to wait. It yields what it waits for, and the scheduler resumes it, so the same
 * code serves `evaluate` and `evaluateAsync`.
 */
export type Procedure<T> = Generator<Wait, T, unknown>;

export type Wait = HostWait | WaitCondition | typeof PAUSE | typeof HALT;

export interface HostWait {
  readonly kind: 'host';
  /** Whose promise it is, for messages. */
  readonly who: string;
  /** The object that the host answers for. */
  readonly path: string | undefined;
  readonly promise: PromiseLike<unknown>;
}

export interface WaitCondition {
  readonly kind: 'condition';
  /** What is waited for, such as "mutex \MTX0", for messages. */
  readonly what: string;
  /** The mutex, method or event that it waits for. */
  readonly path?: string;
  /** The clock's time at which to give up, or `Infinity`. */
  readonly deadline: number;
  /** The resource that is waited for, if its waiters are served in order, as those of a mutex are. */
  readonly resource?: object;
  ready(): boolean;
  /** The thread that must act first, where there is one. */
  holder?(): Thread | undefined;
}

/** Lets the host's event loop run during a long computation. No other AML thread runs meanwhile. */
export const PAUSE = Object.freeze({ kind: 'pause' });

/** Stops all threads and the clock, until the debugger releases them. */
export const HALT = Object.freeze({ kind: 'halt' });

/** Gives false when the deadline came first. */
export function* until(condition: Omit<WaitCondition, 'kind'>): Procedure<boolean> {
  return condition.ready() || (yield { kind: 'condition', ...condition }) === true;
}

export function* sleepUntil(deadline: number): Procedure<void> {
  yield* until({ what: 'time to pass', deadline, ready: () => false });
}

/** Calls the host's own code, and waits if it gives a promise. */
export function* askHost<T>(who: string, call: () => T | PromiseLike<T>, path?: string): Procedure<T> {
  let answer: T | PromiseLike<T>;
  try {
    answer = call();
  } catch (error) {
    throw hostFailure(who, error, path);
  }
  return isPromise(answer) ? yield* awaitPromise(who, wrapRejection(who, answer, path), path) : answer;
}

/** Waits for a promise. If it rejects, the reason must already be an `AmlError`. */
export function* awaitPromise<T>(who: string, promise: PromiseLike<T>, path?: string): Procedure<T> {
  return (yield { kind: 'host', who, promise, path }) as T;
}

/** Turns the rejection of the host's promise into an `AmlError`. */
export async function wrapRejection<T>(who: string, promise: PromiseLike<T>, path?: string): Promise<T> {
  try {
    return await promise;
  } catch (error) {
    throw hostFailure(who, error, path);
  }
}

/** The error for a promise where the caller cannot wait for one. */
export function refusePromise({ who, promise, path }: HostWait): AmlError {
  // Nothing will await the promise, so this keeps its rejection from being reported as unhandled.
  Promise.resolve(promise).catch(() => undefined);
  return new CannotWait(
    'AE_SUPPORT',
    `${who} returned a promise; use evaluateAsync, or the Async form of this call`,
    { path },
  );
}

/** A procedure that never waits. */
// eslint-disable-next-line require-yield
export function* immediately<T>(action: () => T): Procedure<T> {
  return action();
}

/** Goes on with a procedure that has just yielded `first`. */
export function* finish<T>(procedure: Procedure<T>, first: Wait): Procedure<T> {
  let step: IteratorResult<Wait, T> = { done: false, value: first };
  while (!step.done) {
    let answer: unknown;
    try {
      answer = yield step.value;
    } catch (error) {
      step = procedure.throw(error);
      continue;
    }
    step = procedure.next(answer);
  }
  return step.value;
}

import { AmlError } from './error.js';

/** One call that has a synchronous and an asynchronous form. */
interface DualCall<T> {
  readonly sync: () => T;
  readonly async: (signal: AbortSignal | undefined) => Promise<T>;
}

/**
 * Work that is made of calls to the engine. It yields each call, and `runSteps` or `runStepsAsync` makes it,
 * so the same code serves both forms of a function. Other threads may run between two steps.
 */
export type Steps<T> = Generator<DualCall<unknown>, T, unknown>;

/** A synchronous call would have to wait for a promise or the debugger. That is the caller's mistake, and says nothing about the machine. */
export class CannotWait extends AmlError {}

export function* step<T>(sync: DualCall<T>['sync'], async: DualCall<T>['async']): Steps<T> {
  return (yield { sync, async }) as T;
}

/** Work that makes no call to the engine. Like any other, it is done only when it is run. */
// eslint-disable-next-line require-yield
export function* lazily<T>(work: () => T): Steps<T> {
  return work();
}

const TURN_MILLISECONDS = 20;

const PAUSE: DualCall<void> = {
  sync: () => undefined,
  async async(signal) {
    await new Promise((resolve) => setTimeout(resolve, 0));
    if (signal?.aborted) throw cancelled(signal);
  },
};

/**
 * Marks a place between two units of long work. Given a signal, `runStepsAsync` lets the event loop turn here now
 * and then. A cancellation is thrown from here, so the work unwinds as it does for any error.
 */
export function* pause(): Steps<void> {
  yield PAUSE;
}

export function runSteps<T>(steps: Steps<T>): T {
  let next = steps.next();
  while (!next.done) {
    let answer: unknown;
    try {
      answer = next.value.sync();
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(answer);
  }
  return next.value;
}

export async function runStepsAsync<T>(steps: Steps<T>, signal: AbortSignal | undefined): Promise<T> {
  if (signal?.aborted) throw cancelled(signal);
  let lastTurn = -Infinity;
  let next = steps.next();
  while (!next.done) {
    if (next.value === PAUSE) {
      if (!signal || Math.abs(Date.now() - lastTurn) < TURN_MILLISECONDS) {
        next = steps.next();
        continue;
      }
      lastTurn = Date.now();
    }
    next = await next.value.async(signal).then(
      (answer) => steps.next(answer),
      (error: unknown) => steps.throw(error),
    );
  }
  return next.value;
}

function cancelled(signal: AbortSignal): AmlError {
  return new AmlError('AE_ABORT_METHOD', 'the call was cancelled', { cause: signal.reason });
}

/** Whether an error is one that work may note and go on from. A cancellation is not, nor is `CannotWait`. */
export function isFault(error: unknown): error is AmlError {
  return error instanceof AmlError && !(error instanceof CannotWait) && error.code !== 'AE_ABORT_METHOD';
}

/** Gives `undefined` if the steps end with a fault, after passing that to `note`. */
export function* noting<T>(steps: Steps<T>, note: (fault: AmlError) => void): Steps<T | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (!isFault(error)) throw error;
    note(error);
    return undefined;
  }
}

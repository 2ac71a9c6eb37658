import { badArgument, checkKeys, checkObject } from './arguments.js';
import { runStepsAsync, type Steps } from './steps.js';

export interface Cancellable {
  /** Aborting it stops the AML at its next wait, or within milliseconds, with `AE_ABORT_METHOD`. */
  readonly signal?: AbortSignal | undefined;
}

export function signalOf(options: Cancellable, otherKeys: readonly string[] = []): AbortSignal | undefined {
  checkKeys('the options', options, ['signal', ...otherKeys]);
  const { signal } = options;
  if (
    signal === undefined ||
    typeof (signal as Partial<AbortSignal> | null)?.addEventListener === 'function'
  ) {
    return signal;
  }
  throw badArgument('signal', 'an AbortSignal', signal);
}

/** Runs the `Async` form of a call that has other options too. `work` gets those, and checks them. */
export async function runWithOptions<Options extends object, T>(
  options: Options & Cancellable,
  work: (others: Omit<Options, 'signal'>) => Steps<T>,
): Promise<T> {
  checkObject('the options', options);
  const { signal, ...others } = options;
  return runStepsAsync(work(others), signalOf({ signal }));
}

/** Whether a call's last argument is its options, and not an argument for the AML method. */
export function isCancellable(value: unknown): value is Cancellable {
  return typeof value === 'object' && value !== null && 'signal' in value;
}

import { setImmediate } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { Acpi, AmlError } from '../../../index.js';
import { errorCode } from '../../../node/read.js';
import type { Output } from '../../text/output.js';
import type { Session } from './session.js';

// Ctrl-C reaches the REPL only when the event loop turns. These let it stop work that would never let it turn.

const LINES_PER_TURN = 200;

/** Holds back what `work` prints, and then prints it in portions, between which Ctrl-C can stop it. */
export async function printInPortions(
  out: Output,
  signal: AbortSignal,
  work: (out: Output) => void | Promise<void>,
): Promise<void> {
  let held: { readonly kind: 'print' | 'warn'; readonly text: string }[] | undefined = [];
  // A machine that `work` boots keeps this output, so it passes lines on once the work has ended.
  const hold = (kind: 'print' | 'warn') => (text: string) =>
    held ? void held.push({ kind, text }) : out[kind](text);
  let failure: { readonly error: unknown } | undefined;
  try {
    await work({ ...out, print: hold('print'), warn: hold('warn') });
  } catch (error) {
    if (error instanceof AmlError && error.code === 'AE_ABORT_METHOD') throw error;
    failure = { error };
  }
  const texts = held;
  held = undefined;
  let count = 0;
  for (const { kind, text } of texts) {
    for (const line of text.split('\n')) {
      if (++count % LINES_PER_TURN === 0) await setImmediate();
      if (signal.aborted) throw stopped();
      out[kind](line);
    }
  }
  if (failure) throw failure.error;
}

/**
 * Runs synchronous work that Ctrl-C ends on the spot, as in Node's own REPL. No `finally` block runs then, so
 * `work` must not run AML on the session's machine or change it. It may fill the machine's caches of analysis.
 */
export function runStoppably(
  session: Session,
  signal: AbortSignal,
  work: (out: Output) => void,
): Promise<void> {
  const { stdin } = process;
  return printInPortions(session.out, signal, (out) => {
    if (!stdin.isTTY) return work(out);
    // Only a terminal that is not in raw mode turns Ctrl-C into a signal.
    const { isRaw } = stdin;
    if (isRaw) stdin.setRawMode(false);
    try {
      runInNewContext('work()', { work: () => work(out) }, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
      Acpi.partsOf(session.acpi).forgetAnalysis();
      // The signal was taken from the REPL's own listener, which also drops the lines that were typed ahead.
      process.emit('SIGINT', 'SIGINT');
      throw stopped();
    } finally {
      if (isRaw) stdin.setRawMode(true);
    }
  });
}

function stopped(): AmlError {
  return new AmlError('AE_ABORT_METHOD', 'the command was cancelled');
}

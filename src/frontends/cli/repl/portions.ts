import { pause, runStepsAsync, type Steps } from '../../../core/steps.js';
import type { Output } from '../../text/output.js';

/** Holds back what `work` prints, and then prints it in portions, between which Ctrl-C can stop it. */
export async function printInPortions(
  out: Output,
  signal: AbortSignal,
  work: (out: Output) => unknown,
): Promise<void> {
  const held: { readonly kind: 'print' | 'warn'; readonly text: string }[] = [];
  const hold = (kind: 'print' | 'warn') => (text: string) => void held.push({ kind, text });
  function* print(): Steps<void> {
    for (const { kind, text } of held) {
      for (const line of text.split('\n')) {
        yield* pause();
        out[kind](line);
      }
    }
  }
  try {
    await work({ ...out, print: hold('print'), warn: hold('warn') });
  } finally {
    if (!signal.aborted) await runStepsAsync(print(), signal);
  }
}

import { isatty } from 'node:tty';
import { runStepsAsync, type Steps } from '../../../core/steps.js';

const STANDARD_ERROR = 2;
const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 100;

/**
 * Runs long work, which `signal` stops at its next `pause`. On a terminal, one line holds what the work
 * last gave to `show`, and is erased at the end.
 */
export async function runWithProgress<T>(
  work: (show: (stage: string, count?: string) => void) => Steps<T>,
  signal: AbortSignal | undefined,
): Promise<T> {
  const isShown = isatty(STANDARD_ERROR) && process.env['TERM'] !== 'dumb';
  const draw = (text: string) => isShown && process.stderr.write(CLEAR_LINE + text);
  let drawn = { stage: '', time: -Infinity };
  function show(stage: string, count?: string): void {
    const time = performance.now();
    if (stage === drawn.stage && time - drawn.time < REDRAW_MILLISECONDS) return;
    drawn = { stage, time };
    draw(count === undefined ? `${stage}...` : `${stage}: ${count}`);
  }
  try {
    return await runStepsAsync(work(show), signal);
  } finally {
    draw('');
  }
}

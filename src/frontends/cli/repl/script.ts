import { createInterface } from 'node:readline';
import { printable } from '../../../core/text.js';
import { EXIT } from '../terminal/output.js';
import { runLine } from './line.js';
import type { Session } from './session.js';

/** Runs each line of standard input in turn, also after one fails. Gives the exit status. */
export async function runScript(session: Session): Promise<number> {
  const { out } = session;
  // Ctrl-C ends a script as it ends any other program, so nothing aborts this.
  const { signal } = new AbortController();
  let status: number = EXIT.success;
  let number = 0;
  for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
    number++;
    if (!(await runLine(session, line, signal))) {
      // The exit code is set now, because a closed pipe can end the process before this function returns.
      process.exitCode = status = EXIT.evaluationFailed;
      if (!out.json) out.warn(`  on line ${number}: ${printable(line.trim().slice(0, 200))}`);
    }
    if (session.ended) break;
  }
  // After `exit`, a writer that keeps the pipe open must not keep the process alive.
  process.stdin.destroy();
  return status;
}

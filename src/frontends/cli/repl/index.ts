import { plural } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import type { Output } from '../../text/output.js';
import { startMachine } from '../boot/machine.js';
import type { MachineFlags } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';
import { COMMANDS } from './commands/index.js';
import { runLine } from './line.js';
import { runScript } from './script.js';
import { Session } from './session.js';
import { Terminal } from './terminal.js';

/** What the tour evaluates, in the first object that has each. */
const TOUR_NAMES = ['_S5', '_BIF', '_TMP'];

/** Reads lines from standard input until it ends, and gives the exit status. */
export async function fromShell(
  files: readonly string[],
  options: MachineFlags & { readonly tour?: boolean },
  out: Output,
): Promise<number> {
  if (files.includes('-')) {
    const remedy = 'save them to a file first, or name a command such as eval';
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `the REPL reads its lines from standard input, so the tables cannot come from there; ${remedy}`,
    );
  }
  const machine = startMachine(files, options, out);
  const session = new Session(machine, files, out, COMMANDS, options);
  const { acpi } = machine;
  if (options.tour) await showTour(session);
  if (!process.stdin.isTTY) return runScript(session);
  const tables = plural(acpi.tables.list().filter(({ loaded }) => loaded).length, 'table');
  out.warn(`${tables} loaded. Type a path to evaluate it, or "help". Tab completes; Ctrl-D leaves.`);
  await new Terminal(session).run();
  return EXIT.success;
}

async function showTour(session: Session): Promise<void> {
  const { acpi, out } = session;
  const nodes = [...acpi.namespace.walk()];
  const paths = TOUR_NAMES.flatMap((wanted) => nodes.find(({ name }) => name === wanted)?.path ?? []);
  for (const line of ['devices', ...paths]) {
    if (!out.json) out.print(`${out.colors.cyan('\\')}> ${line}`);
    await runLine(session, line, new AbortController().signal);
  }
  if (!out.json) out.print('');
}

import { parseName } from '../../../core/name.js';
import { printable } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import { didYouMean } from '../../../tools/suggest.js';
import { printFailure } from '../actions/eval.js';
import { readArguments } from '../options/repl.js';
import type { ReplCommand } from './command.js';
import { change, look } from './debug/looking.js';
import { assign, evaluate } from './evaluate.js';
import type { Session } from './session.js';
import { stripComment } from './words.js';

const ASSIGNMENT = /^[\\^\w.]+\s*=(?!=)/;
/** A word that is not followed by what would make it a call. */
const LEADING_WORD = /^[A-Za-z?][\w-]*(?=$|\s+[^\s(])/;
/** The expression of `print` may start with a parenthesis. */
const PRINT = /^p(rint)?(?=\s)/;

/** Runs one line of input and prints what comes of it. Gives false if it failed. */
export async function runLine(session: Session, line: string, signal: AbortSignal): Promise<boolean> {
  const { acpi, out } = session;
  const text = stripComment(line);
  try {
    if (text !== '') await dispatch(session, text, signal);
    return true;
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    printFailure(out, acpi, text, error);
    return false;
  }
}

async function dispatch(session: Session, text: string, signal: AbortSignal): Promise<void> {
  const { isStopped } = session.debugging;
  if (ASSIGNMENT.test(text)) {
    if (isStopped) change(session, text);
    else await assign(session, text, signal);
    return;
  }
  const word = (LEADING_WORD.exec(text) ?? (isStopped ? PRINT.exec(text) : null))?.[0];
  if (word !== undefined) {
    const command = session.command(word);
    const rest = text.slice(word.length).trimStart();
    if (command && !(rest === '' && hidesName(session, command, word))) {
      if (isStopped && !command.worksWhileStopped)
        throw new AmlError(
          'AE_ACCESS',
          `"${command.name}" needs the machine, which is stopped; "continue" or "kill" the run first`,
        );
      return command.run(session, { text, rest, signal, ...readArguments(command, rest, session.scope) });
    }
    // In a stopped method, a word may also be a variable, or a name that only that method sees.
    if (!isStopped || (word === word.toLowerCase() && !/^(arg|local)\d$/.test(word) && !parseName(word)))
      rejectMistypedCommand(session, word, rest !== '');
  }
  if (isStopped) look(session, text);
  else await evaluate(session, text, signal);
}

/** A name wins over the debugger's short forms, and over its other commands unless a run is stopped. */
function hidesName({ debugging, scope }: Session, command: ReplCommand, word: string): boolean {
  if (!command.debugs || (debugging.isStopped && word === command.name)) return false;
  return parseName(word) !== undefined && scope.find(word) !== undefined;
}

function rejectMistypedCommand({ scope, commands }: Session, word: string, hasArguments: boolean): void {
  const couldBeName = parseName(word) !== undefined;
  const node = couldBeName ? scope.find(word) : undefined;
  if (node?.method && hasArguments) {
    throw new AmlError('AE_BAD_PARAMETER', `a method's arguments go in parentheses: ${word} (ARG, ...)`);
  }
  if (node) return;
  const names = commands.map(({ name }) => name);
  const hint = didYouMean(word, names);
  // A word in upper case is most likely an ACPI name, for which the scope gives a better suggestion.
  const meantAsCommand = names.includes(word.toLowerCase()) || (hint !== '' && word === word.toLowerCase());
  if (couldBeName && !hasArguments && !meantAsCommand) return;
  throw new AmlError(
    'AE_NOT_FOUND',
    `"${printable(word)}" is neither a command nor a name here${hint || '; "help" lists the commands'}`,
  );
}

import { parseFormula } from '../../../../core/expression-parser.js';
import { parseName } from '../../../../core/name.js';
import { AmlError, type AmlArgument, type DebugFrame, type DebugVariable } from '../../../../index.js';
import type { CodeLine, TableOffset } from '../../../../tools/disassembler/listings.js';
import { badWord, readInteger } from '../../options/values.js';
import { printResult } from '../../actions/eval.js';
import type { Completer, ReplCommand } from '../command.js';
import { assign, evaluate } from '../evaluate.js';
import type { Session } from '../session.js';
import { methodPath, reportBreakpoint } from './breakpoints.js';
import { notStopped } from './debugging.js';
import { formatAround, formatFrame, formatLines, formatVariable, variableToJson } from './show.js';

/** How many lines `list` shows on each side. */
const LISTED = 7;
const VARIABLE = /^(Arg|Local)\d$/i;

const variables: Completer = ({ debugging, scope }) => {
  if (!debugging.isStopped) return [];
  const { frame } = debugging;
  return [...frame.args(), ...frame.locals(), ...scope.from(frame.site.path).visible()].map(
    ({ name }) => name,
  );
};

const TOPICS: Readonly<Record<string, (session: Session) => void>> = {
  breakpoints(session) {
    const { breakpoints } = session.debugging;
    if (breakpoints.length === 0) session.out.warn('There is no breakpoint.');
    for (const breakpoint of breakpoints) reportBreakpoint(session, breakpoint);
  },
  args: (session) => reportVariables(session, session.debugging.frame.args(), 'The method has no argument.'),
  locals(session) {
    const { frame } = session.debugging;
    const set = frame.locals().filter(({ type }) => type !== 'Uninitialized');
    reportVariables(
      session,
      [...set, ...frame.names()],
      'No local is set, and the method has declared no name.',
    );
  },
  threads(session) {
    const { debug, thread: selected } = session.debugging;
    for (const {
      id,
      task,
      waitingFor,
      frames: [frame],
    } of debug.threads()) {
      const parts = [
        task,
        frame && `in ${formatFrame(session.out, frame)}`,
        waitingFor && `waiting for ${waitingFor}`,
      ];
      const text = `${id === selected.id ? '*' : ' '} ${id}  ${parts.filter(Boolean).join(', ')}`;
      session.report(text, { thread: id, task, waitingFor, site: frame?.site, selected: id === selected.id });
    }
  },
};

function frameCommand(
  name: string,
  usage: string,
  summary: string,
  choose: (level: number, given: number | undefined) => number,
): ReplCommand {
  return {
    name,
    aliases: name === 'frame' ? ['f'] : [],
    usage,
    summary,
    run(session, { words: [word] }) {
      const { debugging } = session;
      const { length } = debugging.thread.frames;
      const level = choose(
        debugging.level,
        word === undefined ? undefined : Number(readInteger('the number', word)),
      );
      if (level < 0 || level >= length)
        throw new AmlError(
          'AE_NOT_FOUND',
          `there is no frame ${level}: the innermost is 0, and the outermost ${length - 1}`,
        );
      debugging.level = level;
      reportSelected(session);
    },
  };
}

export const LOOKING_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'backtrace',
    aliases: ['bt', 'where'],
    usage: '',
    summary: 'show the calls of the selected thread',
    run(session) {
      for (const [level, frame] of session.debugging.thread.frames.entries())
        session.report(`#${level}  ${formatFrame(session.out, frame)}`, frameToJson(level, frame));
    },
  },
  frameCommand(
    'frame',
    '[NUMBER]',
    'select a frame, or show the selected one',
    (level, given) => given ?? level,
  ),
  frameCommand('up', '[COUNT]', 'select the caller', (level, count = 1) => level + count),
  frameCommand('down', '[COUNT]', 'select the method that was called', (level, count = 1) => level - count),
  {
    name: 'thread',
    usage: '[NUMBER]',
    summary: 'select a thread to look at',
    details: 'Steps still follow the thread that stopped.',
    completion: [({ debugging }) => debugging.debug.threads().map(({ id }) => String(id))],
    run(session, { words: [word] }) {
      const { debugging } = session;
      if (!debugging.isStopped) throw notStopped();
      if (word !== undefined) {
        const thread = debugging.debug.threads().find(({ id }) => String(id) === word);
        if (!thread) throw badWord('the thread', 'a number from "info threads"', word);
        debugging.selectThread(thread.id);
      }
      const { id, task, frames } = debugging.thread;
      session.report(`Thread ${id}: ${task}`, { thread: id, task });
      if (frames.length > 0) reportSelected(session);
    },
  },
  {
    name: 'print',
    aliases: ['p'],
    usage: 'EXPRESSION...',
    summary: 'show a variable, a name or an expression',
    details: 'While a run is stopped, this calls no method and reads no hardware.',
    examples: ['print Local0', 'print SizeOf (Arg3)', 'print (Arg1 >> 8) & 0xFF'],
    completion: [[variables, 'paths']],
    run: (session, call) =>
      session.debugging.isStopped ? look(session, call.rest) : evaluate(session, call.rest, call.signal),
  },
  {
    name: 'set',
    usage: 'NAME=VALUE...',
    summary: 'change a variable, a name or a field',
    examples: ['set Local0 = 5', 'set Arg1 = Arg1 | 0x80', 'set Arg3 = Package () {1}'],
    completion: [[variables, 'paths']],
    async run(session, call) {
      const text = call.rest.replace(/^var(iable)?\s+(?!=)/, '');
      if (!/^[^\s=]+\s*=/.test(text)) throw badWord('the assignment', 'like Local0 = 5', text);
      if (session.debugging.isStopped) change(session, text);
      else await assign(session, text, call.signal);
    },
  },
  {
    name: 'list',
    aliases: ['l'],
    usage: '[LOCATION]',
    summary: 'show the numbered lines around the statement, or around a location',
    examples: ['list', 'list \\_TZ.TZ0._TMP', 'list battery.asl:24', 'list DSDT:120'],
    completion: ['methods'],
    run(session, { words: [word] }) {
      const { debugging, out } = session;
      const { listings } = debugging;
      const { table, file, line, isHeading } = placeToList(session, word);
      const first = isHeading ? line : line - LISTED;
      const lines = listings.lines(file, first, first + 2 * LISTED);
      const site = debugging.isStopped ? debugging.frame.site : undefined;
      const stopped = site ? [listings.lineOf(site), listings.disassembledLineOf(site)] : [];
      const current = stopped.find((each) => each.file === file)?.line;
      session.report(formatLines(out, lines, current), { table, ...(file !== table && { file }), lines });
    },
  },
  {
    name: 'info',
    aliases: ['i'],
    usage: 'TOPIC',
    summary: 'list the breakpoints, args, locals or threads',
    details: "The locals include the method's own names. A topic may be shortened.",
    completion: [() => Object.keys(TOPICS)],
    run(session, { words: [word = ''] }) {
      const wanted = word.startsWith('w') && 'watchpoints'.startsWith(word) ? 'breakpoints' : word;
      const topic = Object.entries(TOPICS).find(([name]) => name.startsWith(wanted));
      if (!topic) throw badWord('the topic', 'breakpoints, args, locals or threads', word);
      topic[1](session);
    },
  },
];

/** Shows an expression as the selected frame sees it. */
export function look(session: Session, text: string): void {
  const { frame } = session.debugging;
  if (!VARIABLE.test(text) && (!parseName(text.toUpperCase()) || /^(zero|ones?)$/i.test(text)))
    return printResult(session.out, text, '', frame.evaluate(text));
  const variable = frame.variable(nameFor(session, text));
  if (variable.value !== undefined) printResult(session.out, text, variable.path ?? '', variable.value);
  else
    session.report(formatVariable(variable), {
      expression: text,
      result: null,
      unavailable: variable.unavailable ?? variable.type,
    });
}

/** Carries out `NAME = VALUE` in the selected frame. */
export function change(session: Session, text: string): void {
  const { debugging, scope, out } = session;
  const { frame } = debugging;
  const [name = '', given = ''] = text.split(/\s*=\s*(.*)/s);
  let value: AmlArgument = frame.evaluate(given);
  // The names in a typed package are found as at the prompt.
  if ('constant' in parseFormula(given)) value = scope.from(frame.site.path).resolveReferences(value);
  frame.set(nameFor(session, name), value);
  if (out.json) printResult(out, text, '', undefined);
}

/** A name that the frame cannot see may still be one in the prompt's scope. */
function nameFor({ debugging, scope }: Session, name: string): string {
  if (VARIABLE.test(name) || scope.from(debugging.frame.site.path).find(name)) return name;
  return scope.find(name)?.path ?? name;
}

function placeToList(
  session: Session,
  word: string | undefined,
): CodeLine & { table: string; isHeading?: true } {
  const { debugging } = session;
  const at = (site: TableOffset) => ({ table: site.table, ...debugging.listings.lineOf(site) });
  if (word === undefined) return at(debugging.frame.site);
  const [found] = debugging.locate(word, 'show') ?? [];
  if (!found) return { ...at(headingOf(session, methodPath(session, word))), isHeading: true };
  // TABLE:LINE asks for the disassembly, even of a table that has source.
  return found.file === found.table && word.includes(':') ? found : at(found);
}

function headingOf({ acpi, debugging: { listings } }: Session, path: string): TableOffset {
  const table = acpi.namespace.get(path)?.table;
  const method = table && listings.get(table).methods.find((method) => method.path === path);
  if (!method) throw new AmlError('AE_NOT_FOUND', `no table has the code of ${path}`);
  return { table, offset: method.offset };
}

function reportSelected(session: Session): void {
  const { out, debugging } = session;
  const { frame, level, listings } = debugging;
  session.report(
    `#${level}  ${formatFrame(out, frame)}\n${formatAround(out, listings, frame)}`,
    frameToJson(level, frame),
  );
}

function reportVariables(session: Session, all: readonly DebugVariable[], otherwise: string): void {
  if (all.length === 0) session.out.warn(otherwise);
  for (const variable of all)
    session.report(`${variable.name} = ${formatVariable(variable)}`, variableToJson(variable));
}

function frameToJson(level: number, frame: DebugFrame): object {
  return { frame: level, site: frame.site, args: frame.args().map(variableToJson) };
}

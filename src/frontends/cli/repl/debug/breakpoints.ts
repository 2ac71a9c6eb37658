import { canonicalPath } from '../../../../core/name.js';
import { printable } from '../../../../core/text.js';
import { AmlError, type BreakpointRequest } from '../../../../index.js';
import { parseSpace } from '../../../text/spaces.js';
import { badWord, readRange } from '../../options/values.js';
import type { CommandCall, ReplCommand } from '../command.js';
import type { Session } from '../session.js';
import type { UserBreakpoint } from './debugging.js';
import { describeBreakpoint } from './show.js';

const CONDITION =
  'A condition is an ASL expression without stores or calls, such as Arg0 == 3 && (FLAG & 1).';

function breakCommand(name: string, shortForm: string, temporary: boolean): ReplCommand {
  return {
    name,
    aliases: [shortForm],
    usage: '[LOCATION] [if CONDITION...]',
    summary: temporary ? 'like break, but stop only once' : 'stop at a method or a statement',
    details: [
      'LOCATION is a method, FILE:LINE, TABLE+OFFSET, TABLE:LINE, a line of the present file, or BreakPoint',
      'for each such statement. Without one, it is the present statement.',
      CONDITION,
    ].join('\n'),
    examples: [`${name} \\_TZ.TZ0._TMP`, `${name} \\_TZ.C2DK if Arg0 > 90`, `${name} DSDT+0x312`],
    completion: ['methods'],
    run(session, call) {
      const {
        words: [word],
        condition,
      } = splitCondition(call, 1);
      const places = word === 'BreakPoint' ? [{ kind: 'BreakPoint' as const }] : readLocation(session, word);
      for (const place of places) add(session, { ...place, condition }, temporary);
    },
  };
}

function watchCommand(
  name: string,
  on: 'read' | 'write' | 'access',
  verb: string,
): ReplCommand<{ pci?: string }> {
  return {
    name,
    usage: 'PATH|SPACE [ADDRESS] [LENGTH] [if CONDITION...]',
    options: { pci: { value: '[SEG:]BUS:DEV.FN', summary: 'only this PCI function' } },
    summary: `stop after AML ${verb} a name, field or address`,
    details: `${CONDITION}\nValue stands for what was read or written. LENGTH is in bytes.`,
    examples: [`${name} \\_SB.EC0.TEMP if Value > 300`, `${name} ec 0x02 2`],
    completion: ['paths'],
    run(session, call) {
      const {
        words: [target = '', address, length = '1'],
        condition,
      } = splitCondition(call, 3);
      const pci = call.options.pci;
      if (address === undefined) {
        if (pci !== undefined) throw badWord('with --pci, the target', 'a space and an address', target);
        add(session, { kind: 'name', path: pathOf(session, target), on, condition });
        return;
      }
      add(session, {
        kind: 'address',
        ...readRange(parseSpace(target), address, length, pci),
        on,
        condition,
      });
    },
  };
}

const catchCommand: ReplCommand = {
  name: 'catch',
  usage: '[CODE] [if CONDITION...]',
  summary: 'stop at an AML error, before the methods end',
  details: CONDITION,
  examples: ['catch', 'catch AE_NOT_FOUND'],
  run(session, call) {
    const {
      words: [code],
      condition,
    } = splitCondition(call, 1);
    add(session, { kind: 'error', code: code?.toUpperCase(), condition });
  },
};

const deleteCommand: ReplCommand = {
  name: 'delete',
  aliases: ['d'],
  usage: '[NUMBER...]',
  summary: 'remove these breakpoints, or all',
  completion: [({ debugging }) => debugging.breakpoints.map(({ number }) => String(number))],
  run(session, { words }) {
    const { debugging } = session;
    const named = words.map((word) => {
      const found = debugging.breakpoints.find(({ number }) => String(number) === word);
      if (found) return found;
      throw new AmlError(
        'AE_NOT_FOUND',
        `there is no breakpoint ${printable(word)}; "info breakpoints" lists them`,
      );
    });
    for (const breakpoint of words.length > 0 ? new Set(named) : debugging.breakpoints) {
      debugging.remove(breakpoint);
      session.report(`Breakpoint ${breakpoint.number} is deleted`, { deleted: breakpoint.number });
    }
  },
};

export const BREAKPOINT_COMMANDS = [
  breakCommand('break', 'b', false),
  breakCommand('tbreak', 'tb', true),
  watchCommand('watch', 'write', 'writes'),
  watchCommand('rwatch', 'read', 'reads'),
  watchCommand('awatch', 'access', 'reads or writes'),
  catchCommand,
  deleteCommand,
];

export function reportBreakpoint(session: Session, { number, request, temporary }: UserBreakpoint): void {
  const source = request.kind === 'statement' ? session.debugging.listings.sourceOf(request) : undefined;
  const text = `Breakpoint ${number} ${describeBreakpoint(request, source)}${temporary ? ', once' : ''}`;
  session.report(text, { breakpoint: number, ...request, source, temporary });
}

function add(session: Session, request: BreakpointRequest, temporary = false): void {
  reportBreakpoint(session, session.debugging.add(request, temporary));
}

/** Takes the condition from the line itself, since words have lost their quotes. */
function splitCondition({ text, words }: CommandCall, most: number) {
  const before = words.includes('if') ? words.slice(0, words.indexOf('if')) : words;
  const extra = before[most];
  if (extra !== undefined) throw badWord('the word after the target', '"if"', extra);
  return { words: before, condition: /\sif(?:\s+|$)(.*)/s.exec(text)?.[1] };
}

/** Reads a method or a place in the code. With no word, it gives the selected frame's statement. */
function readLocation(session: Session, word: string | undefined): BreakpointRequest[] {
  const { debugging } = session;
  const sites = word === undefined ? [debugging.frame.site] : debugging.locate(word, 'stop');
  if (!sites) return [{ kind: 'method', path: methodPath(session, word ?? '') }];
  return sites.map(({ table, offset }) => ({ kind: 'statement', table, offset }));
}

export function methodPath(session: Session, word: string): string {
  const path = pathOf(session, word);
  const node = session.acpi.namespace.get(path);
  if (node && !node.method)
    throw new AmlError('AE_TYPE', `${path} is not a method; "watch" stops at the uses of a name`);
  return path;
}

/** Finds a name as the stopped method would, or else from the scope. A whole path need not exist yet. */
export function pathOf({ scope, debugging, out }: Session, word: string): string {
  if (word.startsWith('\\') && !scope.find(word)) {
    const path = canonicalPath(word);
    out.warn(`${out.colors.cyan('note:')} ${path} does not exist yet`);
    return path;
  }
  if (/^(Arg|Local)\d$/i.test(word))
    throw new AmlError('AE_TYPE', `${word} is a variable, and only a named object will do here`);
  const near = debugging.isStopped ? scope.from(debugging.frame.site.path).find(word) : undefined;
  return (near ?? scope.resolve(word)).path;
}

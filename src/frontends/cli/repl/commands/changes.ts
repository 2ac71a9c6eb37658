import { printable, quote } from '../../../../core/text.js';
import { AmlError } from '../../../../index.js';
import { parseValue, parseValues } from '../../../text/expression.js';
import { badWord } from '../../options/values.js';
import type { Change } from '../../boot/changes.js';
import { matchOsi } from '../../boot/engine-options.js';
import type { CommandCall, ReplCommand } from '../command.js';
import type { Session } from '../session.js';
import { expandHome } from '../words.js';

export const CHANGE_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'mock',
    usage: 'PATH VALUE...',
    summary: 'make a name, field or method give a value',
    details:
      'A path from the root that does not exist is added. Fields that overlap a mocked one do not change.',
    examples: ['mock \\_SB.EC0.LIDC 1', 'mock \\_SB.BAT0._BST Package () {1, 900, 2000, 11000}'],
    completion: ['paths'],
    run(session, call) {
      const { scope } = session;
      const { path, given, padded } = splitCall(call);
      const target = path.startsWith('\\') && !scope.find(path) ? path : scope.resolve(path).path;
      apply(session, { kind: 'mock', target, given, value: scope.resolveReferences(parseValue(padded)) });
    },
  },
  {
    name: 'script',
    usage: 'PATH VALUE...',
    summary: 'make each read or call give the next value; the last one repeats',
    details:
      "Commas separate the values. A field's script sets its bits, so fields that overlap it see them.",
    examples: ['script \\_SB.EC0.BUSY 1, 1, 0'],
    completion: ['paths'],
    run(session, call) {
      const { scope } = session;
      const { path, given, padded } = splitCall(call);
      const values = parseValues(padded).map((value) => scope.resolveReferences(value));
      apply(session, { kind: 'script', target: scope.resolve(path).path, given, values });
    },
  },
  {
    name: 'replace',
    usage: 'METHOD|TABLE FILE',
    summary: 'put patched ASL or AML in the place of a method or a table',
    details: 'The file may be what "disassemble" printed, edited. Replacing a table boots the machine again.',
    examples: ['replace \\_SB.LID0._LID lid.asl', 'replace DSDT dsdt.asl'],
    completion: [['methods', 'tables'], 'files'],
    async run(session, { words: [typed = '', file = ''], signal }) {
      const { acpi, scope, changes } = session;
      const table = acpi.tables.find(typed);
      const change = { kind: 'replace', given: expandHome(file) } as const;
      if (!table || (!table.holdsAml && scope.find(typed))) {
        apply(session, { ...change, target: scope.resolve(typed).path });
        return;
      }
      const others = changes.list().filter(({ target }) => target !== table.label);
      return session.reboot([...others, { ...change, target: table.label }], signal);
    },
  },
  {
    name: 'changes',
    usage: '',
    worksWhileStopped: true,
    summary: 'list the mocks, scripts and replacements',
    run(session) {
      const all = session.changes.list();
      if (all.length === 0) session.out.warn('Nothing is mocked, scripted or replaced.');
      for (const { kind, target, given } of all)
        session.report(`${kind} ${target} ${printable(given)}`, { kind, target, given });
    },
  },
  {
    name: 'undo',
    usage: 'PATH|TABLE',
    summary: 'take back a mock, script or replacement',
    details: "Taking back a table's replacement boots the machine again.",
    examples: ['undo \\_SB.EC0.LIDC'],
    completion: [({ changes }) => changes.list().map(({ target }) => target)],
    async run(session, { words: [typed = ''], signal }) {
      const all = session.changes.list();
      const table = all.find(({ target }) => target === session.acpi.tables.find(typed)?.label);
      if (table) return session.reboot(all.toSpliced(all.indexOf(table), 1), signal);
      const { path } = session.scope.resolve(typed);
      if (!all.some(({ target }) => target === path))
        throw new AmlError(
          'AE_NOT_FOUND',
          `${path} has no mock, script or replacement; "changes" lists them`,
        );
      session.changes.remove(path);
      session.report(`${path} is as it was`, { target: path, kind: null });
    },
  },
  {
    name: 'osi',
    usage: '[add|drop] [STRING]',
    summary: 'list or change the strings that _OSI answers true to',
    details:
      'With drop, a final * matches any ending. Most firmware asks only during the boot: see "reboot".',
    examples: ['osi add Linux', 'osi drop "Windows 202*"'],
    completion: [() => ['add', 'drop'], ({ acpi }) => Array.from(acpi.osi, (feature) => quote(feature))],
    run(session, { words: [action, given] }): void {
      const features = session.acpi.osi;
      const show = (feature: string) => {
        const supported = features.has(feature);
        session.report(`_OSI (${quote(feature)}) is ${supported}`, { osi: feature, supported });
      };
      if (action === undefined) return features.forEach(show);
      if (action !== 'add' && action !== 'drop') throw badWord('the action', 'add or drop', action);
      if (given === undefined) throw new AmlError('AE_BAD_PARAMETER', `osi ${action} needs a string`);
      const named = action === 'add' ? [given] : matchOsi(features, given);
      if (named.length === 0)
        throw new AmlError('AE_NOT_FOUND', `${quote(given)} matches none of the strings; "osi" lists them`);
      for (const feature of named) {
        features[action === 'add' ? 'add' : 'delete'](feature);
        show(feature);
      }
    },
  },
  {
    name: 'reboot',
    usage: '',
    worksWhileStopped: true,
    summary: 'boot again, keeping the changes and the _OSI strings',
    details: 'The files are read again. What was written, loaded or traced at the prompt is dropped.',
    run: (session, { signal }) => session.reboot(session.changes.list(), signal),
  },
];

/** Takes the values from the line itself, since words have lost their quotes. `padded` keeps their columns. */
function splitCall({ text }: CommandCall) {
  const [, path = '', given = ''] = /^\S+\s+([^\s=]*)\s*=?\s*(.*)$/s.exec(text) ?? [];
  return { path, given, padded: given.padStart(text.length) };
}

function apply(session: Session, change: Change): void {
  session.changes.apply(change);
  const { kind } = change;
  const target = session.scope.resolve(change.target).path;
  const done = { mock: 'mocked', script: 'scripted', replace: 'replaced' }[kind];
  session.report(`${target} is ${done}`, { target, kind });
}

import { printable } from '../../../../core/text.js';
import { AmlError } from '../../../../index.js';
import { didYouMean } from '../../../../tools/suggest.js';
import { optionsFor, type NamedOption } from '../../options/spec.js';
import { synopsis, type ReplCommand } from '../command.js';
import { commandNames } from '../completion.js';
import type { Session } from '../session.js';

type HelpRow = readonly [term: string, meaning: string];

const EXPRESSIONS: readonly HelpRow[] = [
  ['PATH', 'evaluate a name or method, or show what a scope holds'],
  ['PATH (ARG, ...)', 'call a method'],
  ['PATH = VALUE', 'write a name or field'],
];

const NOTES = [
  'Values: 42, 0x2A, "text", Buffer () {1, 2}, Package () {1, "a"}, ToUUID ("..."), or a path.',
  'Paths take any letter case. \\ is the root and ^ the scope above; a lone name is searched upwards.',
  'Commands are lower case: to reach a name that equals one, write it in upper case (LOAD).',
  'Tab completes, Ctrl-C stops a running method (or pauses it, under the debugger), and Ctrl-D leaves.',
];

export const HELP_COMMANDS: readonly ReplCommand[] = [
  {
    name: 'help',
    aliases: ['?'],
    usage: '[COMMAND]',
    worksWhileStopped: true,
    summary: 'list the commands, or explain one',
    completion: [commandNames],
    run(session, { words: [name] }): void {
      if (name === undefined) return overview(session);
      const command = session.command(name.toLowerCase());
      if (command) return explain(session, command);
      const hint = didYouMean(name, commandNames(session));
      throw new AmlError('AE_NOT_FOUND', `there is no command "${printable(name)}"${hint}`);
    },
  },
  {
    name: 'exit',
    aliases: ['quit'],
    usage: '',
    worksWhileStopped: true,
    summary: 'leave',
    run(session) {
      session.ended = true;
    },
  },
];

function overview(session: Session): void {
  const rows = (debugs: boolean) =>
    session.commands
      .filter((command) => (command.debugs ?? false) === debugs)
      .map((command): HelpRow => [
        debugs ? [command.name, ...(command.aliases ?? [])].join(', ') : synopsis(command),
        command.summary,
      ]);
  const text = [
    ...align([...EXPRESSIONS, ...rows(false)]),
    '',
    'The debugger:',
    ...align(rows(true)),
    '',
    ...NOTES,
  ].join('\n');
  session.report(text, { commands: session.commands.map(toRecord) });
}

function explain(session: Session, command: ReplCommand): void {
  const { summary, details, examples = [] } = command;
  const options = optionsFor('repl', command.options);
  const groups = [...new Set(options.map(({ group }) => group))];
  const sections = [
    [`${session.out.colors.bold(synopsis(command))}: ${summary}`, ...(details ? [details] : [])],
    ...groups.map((group) => [
      group ?? 'Options:',
      ...align(options.filter((option) => option.group === group).map(optionRow)),
    ]),
    examples.length > 0 ? ['Examples:', ...examples.map((example) => `  ${example}`)] : [],
  ];
  const text = sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
  session.report(text, toRecord(command));
}

function optionRow({ short, flag, value = '', choices, summary }: NamedOption): HelpRow {
  return [
    `${short ? `-${short}, ` : ''}${flag} ${value.toUpperCase()}`,
    choices ? `${summary} (choices: ${choices.join(', ')})` : summary,
  ];
}

function toRecord(command: ReplCommand) {
  return { name: command.name, usage: synopsis(command), summary: command.summary };
}

function align(rows: readonly HelpRow[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`);
}

import { printable } from '../../../../core/text.js';
import { AmlError } from '../../../../index.js';
import { didYouMean } from '../../../../tools/suggest.js';
import { synopsis, type ReplCommand } from '../command.js';
import { commandNames } from '../completion.js';
import type { Session } from '../session.js';

type Row = readonly [term: string, meaning: string];

const EXPRESSIONS: readonly Row[] = [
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

export const help: ReplCommand = {
  name: 'help',
  aliases: ['?'],
  usage: '[COMMAND]',
  summary: 'list the commands, or explain one',
  completion: [commandNames],
  run(session, { words: [name] }): void {
    if (name === undefined) return overview(session);
    const command = session.command(name.toLowerCase());
    if (command) return explain(session, command);
    const hint = didYouMean(name, commandNames(session));
    throw new AmlError('AE_NOT_FOUND', `there is no command "${printable(name)}"${hint}`);
  },
};

export const exit: ReplCommand = {
  name: 'exit',
  aliases: ['quit'],
  usage: '',
  summary: 'leave',
  run(session) {
    session.ended = true;
  },
};

function overview(session: Session): void {
  const rows = (debugs: boolean) =>
    session.commands
      .filter((command) => (command.debugs ?? false) === debugs)
      .map((command): Row => [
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
  const { summary, details, options = {}, examples = [] } = command;
  const rows = Object.entries(options).map(([name, { value = '', summary }]): Row => [
    `--${name} ${value}`,
    summary,
  ]);
  const sections = [
    [`${session.out.colors.bold(synopsis(command))}: ${summary}`, ...(details ? [details] : [])],
    rows.length > 0 ? ['Options:', ...align(rows)] : [],
    examples.length > 0 ? ['Examples:', ...examples.map((example) => `  ${example}`)] : [],
  ];
  const text = sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
  session.report(text, toRecord(command));
}

function toRecord(command: ReplCommand) {
  return { name: command.name, usage: synopsis(command), summary: command.summary };
}

function align(rows: readonly Row[]): string[] {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => `  ${term.padEnd(width)}  ${meaning}`);
}

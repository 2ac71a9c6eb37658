// Reads the command line. What this file imports must not reach index.ts, so that help starts without the engine.
import { existsSync } from 'node:fs';
import { Command, CommanderError, Help } from 'commander';
import { AmlError } from '../../core/error.js';
import { printable } from '../../core/text.js';
import type { Acpi } from '../../index.js';
import type { Output } from '../text/output.js';
import { didYouMean } from '../../tools/suggest.js';
import type { CommandAction, CommandSpec } from './commands/spec.js';
import { addOptions } from './options/shell.js';
import { addMachineFlags, type MachineFlags } from './boot/flags.js';
import { createOutput, EXIT } from './terminal/output.js';
import { version } from './version.js';

const NAME = 'acpi-aml';

/** What runs when no command is named. */
const repl: CommandSpec<{ tour?: boolean }> = {
  name: '',
  summary: 'Run the AML in ACPI tables. With files and no command, open a REPL on them.',
  examples: ['--sample --tour', 'acpidump.txt', `eval acpidump.txt -e '\\_SB.PCI0._CRS'`, 'help eval'],
  options: { tour: { summary: "show the machine's devices and a few results first" } },
  load: () => import('./repl/index.js'),
};

/** Gives the exit status. */
export async function runProgram(commands: readonly CommandSpec[], args: readonly string[]): Promise<number> {
  const plain = createOutput();
  let status: number = EXIT.success;
  const define = (command: Command, spec: CommandSpec) => {
    addOptions(command.description(spec.summary), spec.options);
    if (spec.usage) command.usage(spec.usage);
    if (spec.details) command.addHelpText('after', `\n${spec.details}`);
    addMachineFlags(command.helpOption('-h, --help', 'print this help'))
      .addHelpText('after', epilogue(spec))
      .action(async (files: string[], options: MachineFlags) => {
        const action = await spec.load();
        const out = createOutput(options);
        status = await (action.fromShell?.(files, options, out) ??
          bootAndPerform(action, files, options, out));
      });
  };

  const program = new Command(NAME)
    .usage('[command] [options] [file...]')
    .exitOverride()
    .enablePositionalOptions()
    .helpCommand('help [command]', "print a command's options and examples")
    .configureHelp({ subcommandTerm: (command) => command.name(), formatHelp: commandsFirst })
    .configureOutput({
      writeOut: (text) => plain.print(text.trimEnd()),
      writeErr: (text) => plain.warn(text.trimEnd().split('\n').map(printable).join('\n')),
    })
    .option('-V, --version', 'print the version')
    .on('option:version', () => {
      plain.print(version());
      throw new CommanderError(EXIT.success, 'version', '');
    })
    .hook('preSubcommand', forwardOptions)
    .hook('preAction', rejectMistypedCommand);
  for (const spec of commands) define(program.command(spec.name), spec);
  define(program, repl);

  try {
    rejectUnknownTopic(program, args);
    await program.parseAsync(args.length > 0 ? args : ['--help'], { from: 'user' });
    // A query of the flags may have failed, and set the status, before the command ran.
    return status || Number(process.exitCode ?? EXIT.success);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.unusable;
    return refuse(plain, undefined, error);
  }
}

async function bootAndPerform(
  action: CommandAction<object>,
  files: readonly string[],
  options: MachineFlags,
  out: Output,
): Promise<number> {
  const { bootQuietly, needsWholeBoot } = await import('./boot/machine.js');
  const acpi = bootQuietly(files, options, out, (machine, boot, stopWarnings) => {
    if (!action.bootBriefly || needsWholeBoot(options)) return boot();
    stopWarnings();
    action.bootBriefly(machine);
  });
  try {
    const status = await action.perform?.(acpi, out, options);
    return typeof status === 'number' ? status : EXIT.success;
  } catch (error) {
    return refuse(out, acpi, error);
  }
}

async function refuse(out: Output, acpi: Acpi | undefined, error: unknown): Promise<number> {
  if (!(error instanceof AmlError)) throw error;
  const { printError } = await import('../text/errors.js');
  printError(out, acpi, error);
  return EXIT.unusable;
}

function epilogue({ name, examples, failure = 'an evaluation failed' }: CommandSpec): string {
  const lines = examples.map((example) => `  ${[NAME, name, example].filter(Boolean).join(' ')}`);
  return [
    '',
    'Examples:',
    ...lines,
    '',
    `Exit status: 0 success, 1 ${failure}, 2 bad usage or unusable input.`,
  ].join('\n');
}

/** Commander puts the commands last, where the options would push them off a small screen. */
function commandsFirst(command: Command, help: Help): string {
  const sections = Help.prototype.formatHelp.call(help, command, help).trimEnd().split('\n\n');
  const isCommands = (section: string) => section.startsWith('Commands:');
  const [usage, summary, ...rest] = sections.filter((section) => !isCommands(section));
  return [usage, summary, ...sections.filter(isCommands), ...rest].join('\n\n');
}

/** Passes the program's options to the command, so that they may also come before the command's name. */
function forwardOptions(program: Command, command: Command): void {
  if (program.getOptionValue('tour'))
    program.error(`error: --tour opens the REPL, so it cannot go with ${command.name()}`);
  for (const [key, value] of Object.entries(program.opts()))
    command.setOptionValueWithSource(key, value, 'cli');
}

function rejectMistypedCommand(program: Command, running: Command): void {
  const [word] = program.args;
  if (running !== program || word === undefined || existsSync(word)) return;
  const hint = didYouMean(word, commandNames(program));
  if (hint) program.error(`error: '${word}' is neither a command nor a file${hint}`);
}

/** Rejects an unknown help topic, for which Commander would print the general help with no explanation. */
function rejectUnknownTopic(program: Command, [first, topic]: readonly string[]): void {
  const names = commandNames(program);
  if (first !== 'help' || topic === undefined || topic.startsWith('-') || names.includes(topic)) return;
  program.error(
    `error: there is no command '${topic}'${didYouMean(topic, names) || `; "${NAME} help" lists them`}`,
  );
}

function commandNames(program: Command): string[] {
  return [...program.commands.map((command) => command.name()), 'help'];
}

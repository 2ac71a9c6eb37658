import { printable } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import { didYouMean } from '../../../tools/suggest.js';
import type { Session } from './session.js';

/** Gives possible completions of `word`. The caller drops those that do not match it. */
export type Completer = (session: Session, word: string) => readonly string[];

export interface ReplCommand {
  readonly name: string;
  /** Other names that people may type out of habit. `help` and completion leave them out. */
  readonly aliases?: readonly string[];
  /** The words after the name, those in brackets optional. The line is checked against this. */
  readonly usage: string;
  /** The options, by their names without the dashes. An option with a `value` takes the next word. */
  readonly options?: Readonly<Record<string, CommandOption>>;
  /** Whether it can run while the debugger holds the machine stopped. */
  readonly worksWhileStopped?: boolean;
  /** Set for the debugger's commands. Typed alone, a word that is also a name may then mean the name. */
  readonly debugs?: boolean;
  readonly summary: string;
  /** What `help NAME` adds to the summary. */
  readonly details?: string;
  readonly examples?: readonly string[];
  /** One for each word of `usage`. */
  readonly completion?: readonly Completer[];
  readonly run: (session: Session, call: CommandCall) => void | Promise<void>;
}

export interface CommandOption {
  readonly value?: string;
  readonly summary: string;
  readonly completion?: Completer;
}

export interface CommandCall {
  /** The line as it was typed. */
  readonly text: string;
  readonly words: readonly string[];
  /** An option without a value has the empty string. */
  readonly options: ReadonlyMap<string, string>;
  /** Ctrl-C aborts it. */
  readonly signal: AbortSignal;
}

/** Sorts the words after a command's name into its arguments and its options. */
export function readArguments(
  command: ReplCommand,
  given: readonly string[],
): Pick<CommandCall, 'words' | 'options'> {
  const words: string[] = [];
  const options = new Map<string, string>();
  const rest = given.values();
  for (const word of rest) {
    if (!word.startsWith('--')) {
      words.push(word);
      continue;
    }
    const [name = '', attached] = word.slice(2).split(/=(.*)/s);
    const option = findOption(command, `--${name}`);
    if (!option) {
      const hint = didYouMean(`--${name}`, optionNames(command));
      throw misuse(command, `there is no option --${printable(name)}${hint}`);
    }
    if (!option.value && attached !== undefined) throw misuse(command, `--${name} takes no value`);
    const value = option.value ? (attached ?? rest.next().value) : '';
    if (value === undefined) throw misuse(command, `--${name} needs its ${option.value ?? 'value'}`);
    options.set(name, value);
  }
  const wanted = command.usage.split(' ').filter(Boolean);
  const [missing, extra] = [wanted[words.length], words[wanted.length]];
  if (missing && !missing.startsWith('[')) throw misuse(command, `${missing} is missing`);
  if (extra !== undefined && !command.usage.includes('...'))
    throw misuse(command, `"${printable(extra)}" is one word too many`);
  return { words, options };
}

export function optionNames(command: ReplCommand): string[] {
  return Object.keys(command.options ?? {}).map((name) => `--${name}`);
}

export function findOption(command: ReplCommand, word: string): CommandOption | undefined {
  return Object.entries(command.options ?? {}).find(([name]) => `--${name}` === word)?.[1];
}

export function synopsis({ name, usage }: ReplCommand): string {
  return `${name} ${usage}`.trimEnd();
}

function misuse(command: ReplCommand, reason: string): AmlError {
  return new AmlError('AE_BAD_PARAMETER', `${reason} (usage: ${synopsis(command)})`);
}

// Reads declared options from the words of a line in the REPL.
import { checkChoice } from '../../../core/arguments.js';
import { printable } from '../../../core/text.js';
import { AmlError } from '../../../index.js';
import { didYouMean } from '../../../tools/suggest.js';
import { synopsis, type CommandCall, type ReplCommand } from '../repl/command.js';
import type { Scope } from '../repl/scope.js';
import { splitWords } from '../repl/words.js';
import { flagOf, optionsFor, type NamedOption } from './spec.js';

/** Sorts the words after a command's name into its arguments and its options. */
export function readArguments(
  command: ReplCommand,
  given: string,
  scope: Scope,
): Pick<CommandCall, 'words' | 'options'> {
  const misuse = (reason: string) =>
    new AmlError('AE_BAD_PARAMETER', `${reason} (usage: ${synopsis(command)})`);
  const words: string[] = [];
  const options: Record<string, unknown> = {};
  const rest = splitWords(given).values();
  for (const word of rest) {
    const [flag = '', attached] = word.split(/=(.*)/s);
    const option = findOption(command, flag);
    if (!option) {
      if (word.startsWith('--'))
        throw misuse(`there is no option ${printable(flag)}${didYouMean(flag, optionNames(command))}`);
      words.push(word);
    } else if (option.value) {
      const text = attached ?? rest.next().value;
      if (text === undefined) throw misuse(`${flag} needs its ${option.value.toUpperCase()}`);
      options[option.key] = readValue(option, text, options[option.key], scope);
    } else if (attached === undefined) options[option.key] = !option.negated;
    else throw misuse(`${flag} takes no value`);
  }
  for (const { key, flag, required, conflicts } of optionsFor('repl', command.options)) {
    if (required && !(key in options)) throw misuse(`${flag} is missing`);
    const other = conflicts?.find((name) => key in options && name in options);
    if (other) throw misuse(`${flag} cannot go with ${flagOf(other)}`);
  }
  const wanted = command.usage.split(' ').filter(Boolean);
  const [missing, extra] = [wanted[words.length], words[wanted.length]];
  if (missing && !missing.startsWith('[')) throw misuse(`${missing} is missing`);
  if (extra !== undefined && !command.usage.includes('...'))
    throw misuse(`"${printable(extra)}" is one word too many`);
  return { words, options };
}

function readValue(option: NamedOption, text: string, earlier: unknown, scope: Scope): unknown {
  if (option.choices) return checkChoice(option.flag, text, option.choices);
  if (option.isPath) return scope.resolve(text).path;
  return option.parse ? option.parse(text, earlier) : text;
}

export function optionNames({ options }: ReplCommand): string[] {
  return optionsFor('repl', options).map(({ flag }) => flag);
}

export function findOption({ options }: ReplCommand, word: string): NamedOption | undefined {
  return optionsFor('repl', options).find(
    ({ flag, short }) => word === flag || (short && word === `-${short}`),
  );
}

// Gives declared options to commander, which reads the command line.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { AmlError } from '../../../core/error.js';
import { parseHostPath } from '../../../core/name.js';
import { optionsFor } from './spec.js';

export function addOptions(command: Command, specs: object | undefined): void {
  for (const spec of optionsFor('shell', specs)) {
    const flags = [spec.short && `-${spec.short},`, spec.flag, spec.value && `<${spec.value}>`];
    const option = new Option(flags.filter(Boolean).join(' '), spec.summary)
      .makeOptionMandatory(spec.required ?? false)
      .conflicts([...(spec.conflicts ?? [])]);
    if (spec.group) option.helpGroup(spec.group);
    if (spec.choices) option.choices(spec.choices);
    if (spec.isPath) option.argParser(parsePath);
    if (spec.parse) option.argParser((text, earlier) => asUsage(() => spec.parse?.(text, earlier)));
    command.addOption(option);
  }
}

export function parsePath(text: string): string {
  asUsage(() => parseHostPath(text));
  return text;
}

/** Lets commander say which option a faulty value was given to. */
export function asUsage<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    throw new InvalidArgumentError(`${error.reason.replace(/^[a-z]/, (first) => first.toUpperCase())}.`);
  }
}

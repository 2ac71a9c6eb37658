import { readdirSync } from 'node:fs';
import { parseName } from '../../../core/name.js';
import { printable } from '../../../core/text.js';
import type { NodeInfo } from '../../../index.js';
import { SPACE_NAMES } from '../../text/spaces.js';
import { findOption, optionNames } from '../options/repl.js';
import type { WordKind } from '../options/spec.js';
import type { Completer, ReplCommand } from './command.js';
import { isContainer } from './scope.js';
import type { Session } from './session.js';
import { splitWords } from './words.js';

/** The words that fit at the end of `line`, and the part of it that they replace. */
export function complete(session: Session, line: string): [matches: string[], word: string] {
  const [name = '', ...rest] = splitWords(line);
  const command = /\S\s/.test(line) && !/^[(=]/.test(rest[0] ?? '') ? session.command(name) : undefined;
  // A command's name may hold a hyphen.
  const word = line.split(command || /^\s*[a-z]+-[a-z]*$/.test(line) ? /\s/ : /[^\\^\w.]/).at(-1) ?? '';
  const before = line.slice(0, line.length - word.length);
  let candidates: readonly string[];
  if (command) candidates = completeArgument(session, command, splitWords(before).slice(1), word);
  else if (before.trim() !== '') candidates = paths(session, word);
  else {
    // Commands are in lower case and paths in upper case, so a list of both would have no common prefix to
    // complete.
    const commands = commandNames(session).filter((known) => known.startsWith(word));
    candidates = commands.length > 0 ? commands.map((known) => `${known} `) : paths(session, word);
  }
  const start = word.toUpperCase();
  return [[...new Set(candidates)].filter((match) => match.toUpperCase().startsWith(start)), word];
}

function completeArgument(session: Session, command: ReplCommand, earlier: string[], word: string) {
  if (word.startsWith('-')) return optionNames(command);
  const isValue = (index: number) => findOption(command, earlier[index - 1] ?? '')?.value !== undefined;
  const position = earlier.filter((other, index) => !other.startsWith('-') && !isValue(index)).length;
  if (!isValue(earlier.length))
    return [command.completion?.[position] ?? []]
      .flat()
      .flatMap((source) => (typeof source === 'string' ? COMPLETERS[source] : source)(session, word));
  const { choices = [], completion } = findOption(command, earlier.at(-1) ?? '') ?? {};
  return completion ? COMPLETERS[completion](session, word) : choices;
}

export function commandNames({ commands }: Session): string[] {
  return commands.map(({ name }) => name);
}

/** Completes the last name of a path, with the nodes that are `wanted` and the scopes that may lead to one. */
function pathsTo(wanted: (node: NodeInfo) => boolean): Completer {
  return ({ acpi, scope }, word) => {
    const head = /^(?:.*\.|\\|\^+)/.exec(word)?.[0] ?? '';
    const base = head.replace(/\.$/, '');
    const parent = parseName(base) && scope.find(base);
    if (head !== '' && !parent) return [];
    const nodes =
      parent || word === '' ? acpi.namespace.children(parent?.path ?? scope.path) : scope.visible();
    const fitting = nodes.filter((node) => isContainer(node) || wanted(node));
    // A second Tab on a scope's whole name goes into it.
    const isTyped = (node: NodeInfo) => (head + node.name).toUpperCase() === word.toUpperCase();
    const opens = (node: NodeInfo) => isTyped(node) && acpi.namespace.children(node.path).length > 0;
    return fitting.map((node) => head.toUpperCase() + node.name + (opens(node) ? '.' : ''));
  };
}

const paths = pathsTo(() => true);

function files(_: Session, word: string): string[] {
  const folder = word.slice(0, word.lastIndexOf('/') + 1);
  try {
    return readdirSync(folder || '.', { withFileTypes: true })
      .filter(({ name }) => printable(name) === name && name.startsWith(word.slice(folder.length)))
      .map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  } catch {
    return [];
  }
}

export function tableLabels({ acpi }: Session): string[] {
  return acpi.tables.list().flatMap(({ holdsAml, label }) => (holdsAml ? label : []));
}

const COMPLETERS: Readonly<Record<WordKind, Completer>> = {
  paths,
  scopes: pathsTo(() => false),
  methods: pathsTo(({ type }) => type === 'Method'),
  spaces: () => SPACE_NAMES,
  files,
  tables: tableLabels,
  types: ({ acpi }) => Array.from(acpi.namespace.walk(), ({ type }) => type),
};

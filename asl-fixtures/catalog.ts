// Finds the fixtures and reads their headers (see README.md). Needs neither the engine nor iasl.
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  parseAccesses,
  parseCall,
  parseList,
  parseNotifications,
  parseOutcome,
  type Outcome,
  type Value,
} from './notation.js';

const ROOT = fileURLToPath(new URL('.', import.meta.url));
const OPTION_NAMES = ['strict', 'fill', 'dialect', 'moduleLevelCode', 'loadHandle', 'limits', 'guess'];

/** The sample machine's tables, in load order. */
export const SAMPLE: readonly string[] = ['sample/dsdt', 'sample/ssdt'];

/** Tables that the library carries as modules, so that they reach a browser. Paths count from the project's root. */
export const EMBEDDED: Readonly<Record<string, string>> = {
  'pfru/platform': 'src/drivers/pfru/platform/table.ts',
};

/** What the host must see. A list that is absent is not checked. */
export interface Effects {
  accesses?: string[];
  notifications?: string[];
  /** The codes of the diagnostics. */
  reports?: string[];
}

export interface Result extends Effects {
  readonly outcome: Outcome;
}

export interface Expectation extends Result {
  /** The directive as written. */
  readonly text: string;
  readonly path: string;
  readonly args: readonly Value[];
  /** Where the `windows` dialect gives another result. */
  windows?: Result;
}

export interface Header {
  readonly description: string;
  options: Record<string, unknown>;
  /** File names in the same folder. */
  readonly with: string[];
  readonly diagnostics: string[];
  readonly boot: Effects;
  readonly expectations: Expectation[];
  readonly iaslFlags: string[];
  readonly patches: { readonly from: Buffer; readonly to: Buffer }[];
  badChecksum: boolean;
  repeat?: number;
}

/** `name` is a path under `asl-fixtures/` with no extension, such as `integers/divide`. */
export function fixturePath(name: string, extension: '.asl' | '.aml'): string {
  return join(ROOT, name + extension);
}

/** The name of every file of one kind, helper tables and the sample included. */
export function listFiles(extension: '.asl' | '.aml'): string[] {
  return readdirSync(ROOT, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length).replaceAll(sep, '/'))
    .sort();
}

/** The names of the files that state expectations. */
export function listFixtures(): string[] {
  return listFiles('.asl').filter((name) => readHeader(name).expectations.length > 0);
}

/** The fixture and its further tables, in load order. */
export function tableNames(name: string): string[] {
  return [name, ...readHeader(name).with.map((other) => posix.join(posix.dirname(name), other))];
}

export function fixtureTables(name: string): Uint8Array[] {
  return tableNames(name).map(readTable);
}

export function sampleTables(): Uint8Array[] {
  return SAMPLE.map(readTable);
}

function readTable(name: string): Uint8Array {
  return new Uint8Array(readFileSync(fixturePath(name, '.aml')));
}

export function readSource(name: string): string {
  return readFileSync(fixturePath(name, '.asl'), 'utf8');
}

export function readHeader(name: string): Header {
  return parseHeader(readSource(name), `${name}.asl`);
}

/** The header is the comment that opens the file. A bare `//` ends it, so that prose can follow. */
export function parseHeader(source: string, file = 'fixture'): Header {
  const lines = source.split(/\r?\n/);
  const end = lines.findIndex((line) => !line.startsWith('// '));
  const [description, ...directives] = (end < 0 ? lines : lines.slice(0, end)).map((line) => line.slice(3));
  if (!description || /^[a-z]+:/.test(description)) {
    throw new Error(`${file}:1: a fixture opens with a one-line description`);
  }

  const header: Header = {
    description,
    options: {},
    with: [],
    diagnostics: [],
    boot: {},
    expectations: [],
    iaslFlags: [],
    patches: [],
    badChecksum: false,
  };
  for (const [index, line] of directives.entries()) {
    try {
      applyDirective(header, line.trim());
    } catch (cause) {
      throw new Error(`${file}:${index + 2}: ${(cause as Error).message}`, { cause });
    }
  }

  const stray = lines.findIndex((line, index) => index > directives.length && STRAY_DIRECTIVE.test(line));
  if (stray >= 0) throw new Error(`${file}:${stray + 1}: this directive is outside the header`);
  return header;
}

const DIRECTIVES: Readonly<Record<string, (header: Header, text: string) => void>> = {
  options(header, text) {
    header.options = { ...header.options, ...JSON.parse(text) };
    const unknown = Object.keys(header.options).find((name) => !OPTION_NAMES.includes(name));
    if (unknown !== undefined) throw new Error(`unknown option "${unknown}"`);
  },
  with: (header, text) => header.with.push(...parseList(text)),
  diagnostics: (header, text) => header.diagnostics.push(...parseList(text)),
  expect(header, text) {
    const [call, outcome] = splitAtArrow(text);
    header.expectations.push({ text, ...parseCall(call), outcome: parseOutcome(outcome) });
  },
  windows(header, text) {
    const expectation = header.expectations.at(-1);
    if (!expectation || expectation.windows)
      throw new Error('each "windows" needs its own "expect" above it');
    expectation.windows = { outcome: parseOutcome(text) };
  },
  reports: (header, text) => (latestStep(header).reports ??= []).push(...parseList(text)),
  accesses: (header, text) => (latestStep(header).accesses ??= []).push(...parseAccesses(text)),
  notifications: (header, text) =>
    (latestStep(header).notifications ??= []).push(...parseNotifications(text)),
  iasl: (header, text) => header.iaslFlags.push(...text.split(/\s+/)),
  patch(header, text) {
    const [from, to] = splitAtArrow(text);
    const patch = { from: parseHex(from), to: parseHex(to) };
    // The enclosing PkgLengths are not mended.
    if (patch.from.length !== patch.to.length) throw new Error('a patch must keep the length');
    header.patches.push(patch);
  },
  checksum(header, text) {
    if (text !== 'bad') throw new Error('the only form is "checksum: bad"');
    header.badChecksum = true;
  },
  repeat(header, text) {
    if (!/^[1-9]\d*$/.test(text)) throw new Error(`"${text}" is not a count`);
    header.repeat = Number(text);
  },
};

const STRAY_DIRECTIVE = new RegExp(`^\\s*//\\s*(${Object.keys(DIRECTIVES).join('|')}):`);

function applyDirective(header: Header, line: string): void {
  const [, name = '', text = ''] = /^(\w+): +(.+)$/.exec(line) ?? [];
  if (!Object.hasOwn(DIRECTIVES, name)) throw new Error(`unknown directive "${line}"`);
  DIRECTIVES[name]?.(header, text);
}

function latestStep(header: Header): Effects {
  const expectation = header.expectations.at(-1);
  return expectation?.windows ?? expectation ?? header.boot;
}

function splitAtArrow(text: string): [string, string] {
  const [, left, right] = /^((?:"(?:\\.|[^"\\])*"|[^"])+?) => (.+)$/.exec(text) ?? [];
  if (left === undefined || right === undefined) throw new Error(`"${text}" lacks " => "`);
  return [left.trim(), right.trim()];
}

function parseHex(text: string): Buffer {
  const digits = text.replaceAll(' ', '');
  if (!/^([0-9A-F]{2})+$/i.test(digits)) throw new Error(`"${text}" is not a run of hex bytes`);
  return Buffer.from(digits, 'hex');
}

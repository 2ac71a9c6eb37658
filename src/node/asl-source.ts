import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { AmlError } from '../core/error.js';
import { canonicalPath } from '../core/name.js';
import { printable } from '../core/text.js';
import { onFile } from './read.js';

/** A line of a file that the user wrote. */
export interface AslLine {
  readonly file: string;
  readonly line: number;
}

/** ASL, and where the user wrote it. */
export interface AslSource {
  /** One character for each byte, since a compiler copies the bytes of a string whatever they encode. */
  readonly lines: readonly string[];
  /** Where each of `lines` came from. */
  readonly places: readonly AslLine[];
  /** The folder in which included files are looked for. */
  readonly folder: string;
}

export const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"/g;
/** iasl also compiles data tables, whose source starts with the field `Signature`. */
const WHOLE_TABLE = /\bDefinitionBlock\s*\(|^[ \t]*(?:\[.*\][ \t]*)?Signature[ \t]*:/im;
const PREDEFINED_SCOPE = /^\\(_SB|_TZ|_GPE|_PR|_SI)?_*$/;

export function isAslFile(path: string): boolean {
  return /\.(?:asl|asi|dsl)$/i.test(path);
}

/** Refuses a file without code, since every check of it would pass. */
export function readAslFile(path: string): AslSource {
  const source = readIncludedFile(path);
  if (codeOf(source).trim() !== '') return source;
  throw new AmlError('AE_BAD_DATA', `${printable(path)} holds no ASL: it is empty, or has only comments`);
}

export function readIncludedFile(path: string): AslSource {
  if (onFile(path, () => statSync(path)).isDirectory())
    throw new AmlError('AE_IO_ERROR', `${printable(path)}: it is a folder; give the ASL file in it`);
  const bytes = onFile(path, () => readFileSync(path));
  return aslSource(bytes, path, dirname(resolve(path)));
}

/** `numbers` has the line of `file` for each line of `text`, where they differ. */
export function aslSource(
  text: string | Uint8Array,
  file: string,
  folder: string,
  numbers?: readonly number[],
): AslSource {
  const lines = linesOf(Buffer.from(text));
  if (lines.some((line) => line.includes('\0')))
    throw new AmlError(
      'AE_BAD_DATA',
      `${printable(file)} holds zero bytes: it is compiled already, or UTF-16 without a byte-order mark; save the ASL as UTF-8`,
    );
  return { lines, folder, places: lines.map((_, i) => ({ file, line: numbers?.[i] ?? i + 1 })) };
}

/** Splits text at any kind of line break. A byte-order mark selects the encoding, and is dropped for iasl's sake. */
export function linesOf(bytes: Buffer): string[] {
  const mark = bytes.toString('latin1', 0, 2);
  const encoding = mark === '\xff\xfe' ? 'utf-16le' : mark === '\xfe\xff' ? 'utf-16be' : undefined;
  return (encoding ? Buffer.from(new TextDecoder(encoding).decode(bytes)) : bytes)
    .toString('latin1')
    .replace(/^(?:\xef\xbb\xbf)+/, '')
    .split(/\r*\n|\r/);
}

export function bytesOf({ lines }: AslSource): Buffer {
  return Buffer.from(`${lines.join('\n')}\n`, 'latin1');
}

/** Gives the text with spaces in the place of comments and strings. Every line keeps its number. */
export function codeOf({ lines }: AslSource): string {
  return lines.join('\n').replace(COMMENT_OR_STRING, (text) => text.replace(/.+/g, ' '));
}

export function isWholeTable(source: AslSource): boolean {
  return WHOLE_TABLE.test(codeOf(source));
}

/** Makes an SSDT of a fragment. What is added has lines of its own, since a directive must start its line. */
export function asTable(source: AslSource, scope = '\\'): AslSource {
  const path = canonicalPath(scope);
  const external = PREDEFINED_SCOPE.test(path) ? '' : `External (${path}, DeviceObj) `;
  const [open, close] = path === '\\' ? ['', ''] : [`${external}Scope (${path}) {`, '}'];
  return surround(source, [`DefinitionBlock ("", "SSDT", 2, "TEST", "INLINE", 1) { ${open}`], [`${close}}`]);
}

/** Adds lines. Errors in them are reported at the source's first or last line. */
export function surround(
  source: AslSource,
  before: readonly string[],
  after: readonly string[] = [],
): AslSource {
  const { lines, places, folder } = source;
  return {
    lines: [...before, ...lines, ...after],
    places: [
      ...before.flatMap(() => places.slice(0, 1)),
      ...places,
      ...after.flatMap(() => places.slice(-1)),
    ],
    folder,
  };
}

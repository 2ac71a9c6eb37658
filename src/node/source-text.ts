// Gathers the text that iasl compiled, with the user's file and line for each word of it.
import { readFileSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import { tokenize, type AslToken } from '../analysis/source/written.js';
import type { SourceLine } from '../core/source-map.js';
import { linesOf, type AslSource } from './asl-source.js';
import { cachedText, searchedFolders } from './compile-cache.js';
import { IASL, runPreprocessor } from './iasl.js';
import { onFile } from './read.js';
import { findTool, isFile, refusal } from './tools.js';

export interface SourceText {
  readonly tokens: readonly AslToken[];
  /** The lines of each file that the tokens came from. */
  readonly texts: ReadonlyMap<string, readonly string[]>;
}

interface CompilerSettings {
  readonly iasl?: string | undefined;
  readonly flags: readonly string[];
  readonly cache?: string | false | undefined;
}

/** iasl's preprocessor writes this after each directive, which it names, and around each included file. */
const MARKER = /^#line (\d+) "(.*)"(?: \/\/ #(\w+))?$/;

/** A string, a whole comment, or else the start of a comment that the file ends in. */
const OPEN_COMMENT = /"(?:\\[^]|[^"\\])*"|\/\/[^\n]*\n|\/\*[^]*?\*\/|(\/[/*])/g;

/**
 * `written` is the source as the user gave it, and `source` what was made of that for iasl.
 * An `Include` on which iasl would loop for ever is refused.
 */
export function readSourceText(
  written: AslSource,
  source: AslSource,
  settings: CompilerSettings,
): SourceText {
  const main = written.places[0]?.file ?? '';
  const isRelative = !isAbsolute(main) && isFile(main);
  const folders = searchedFolders(source, settings.flags);
  const texts = new Map<string, readonly string[]>();
  const tokens: AslToken[] = [];
  const add = ({ lines, places }: Omit<AslSource, 'folder'>, open: readonly string[]) => {
    const names = new Map<string, string>();
    for (const file of new Set(places.map(({ file }) => file))) {
      const name = isRelative && file !== main ? relative('', file) : file;
      names.set(file, name);
      if (!texts.has(name)) texts.set(name, textOf(file, written));
    }
    const own = tokenize(
      lines,
      places.map(({ file, line }) => ({ file: names.get(file) ?? file, line })),
    );
    for (const [i, token] of own.entries()) {
      tokens.push(token);
      if (token.text !== ')' || own[i - 3]?.text.toUpperCase() !== 'INCLUDE') continue;
      const name = decode(own[i - 1]?.text.slice(1, -1) ?? '').replace(/\\+/g, '/');
      const file = folders.map((folder) => resolve(folder, name)).find(isFile);
      if (file === undefined) continue;
      if (open.includes(file))
        throw refusal([`${token.place.file}:${token.place.line}: ${name} includes itself`]);
      const bytes = onFile(file, () => readFileSync(file));
      refuseOpenComment(isRelative ? relative('', file) : file, bytes.toString('latin1'));
      const included = linesOf(bytes);
      add({ lines: included, places: included.map((_, n) => ({ file, line: n + 1 })) }, [...open, file]);
    }
  };
  add(preprocessed(source, settings), []);
  return { tokens, texts };
}

/** In a comment, iasl does not notice the end of an included file. */
function refuseOpenComment(file: string, text: string): void {
  for (const { 1: opening, index } of text.matchAll(OPEN_COMMENT)) {
    if (opening === undefined) continue;
    const line = text.slice(0, index).split('\n').length;
    const remedy = opening === '//' ? 'add a line break after it' : 'close it with */';
    throw refusal([`${file}:${line}: iasl hangs on an included file that ends in a comment; ${remedy}`]);
  }
}

/** Gives no lines if iasl leaves no output. The source then has no map. */
function preprocessed(
  source: AslSource,
  { iasl, flags, cache }: CompilerSettings,
): Omit<AslSource, 'folder'> {
  if (!source.lines.some((line) => /^\s*#/.test(line)) && !flags.some((flag) => flag.startsWith('-D')))
    return source;
  const compiler = findTool(IASL, iasl);
  // After a `#line`, the markers would no longer count the lines of the input.
  const input = { ...source, lines: source.lines.map((line) => line.replace(/^\s*#\s*line\s+\d.*/, '')) };
  const output = cachedText(cache, { compiler, flags, source }, () =>
    runPreprocessor(compiler, flags, input),
  );
  const lines: string[] = [];
  const places: SourceLine[] = [];
  let [file, line, step, directive] = ['', 1, 1, ''];
  for (const text of output.split(/\r?\n/)) {
    const [, number, name, cause = ''] = MARKER.exec(text) ?? [];
    if (name === undefined) {
      const place = file === '' ? source.places[line - 1] : { file, line };
      lines.push(text);
      places.push(place ?? places.at(-1) ?? { file, line });
      line += step;
      continue;
    }
    // All the lines that `#includebuffer` makes of a file belong to the directive.
    if (directive === 'includebuffer' && cause === '') [line, step] = [line - 1, 0];
    else [file, line, step] = [name && resolve(decode(name)), Number(number), 1];
    directive = cause;
  }
  return output === '' ? { lines: [], places: [] } : { lines, places };
}

/** Source that was given as a string is in no file. */
function textOf(file: string, written: AslSource): string[] {
  if (isFile(file)) return linesOf(onFile(file, () => readFileSync(file))).map(decode);
  return written.lines.filter((_, i) => written.places[i]?.file === file).map(decode);
}

function decode(bytes: string): string {
  return /[\x80-\xff]/.test(bytes) ? Buffer.from(bytes, 'latin1').toString() : bytes;
}

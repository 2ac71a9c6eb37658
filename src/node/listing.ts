// Finds the source of a table that another build compiled, through the listing that `iasl -l` left beside it.
import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { mapTables } from '../analysis/source/align.js';
import { tokenize, type AslToken } from '../analysis/source/written.js';
import { AmlError, unlessAmlError } from '../core/error.js';
import { setMap } from '../core/source-map.js';
import { printable } from '../core/text.js';
import { aslSource, readAslFile } from './asl-source.js';
import { onFile } from './read.js';
import { readSourceText } from './source-text.js';
import { isFile } from './tools.js';

interface IaslListing {
  /** The source file, as the build named it. */
  readonly name: string;
  readonly bytes: Buffer;
  /** The text after the preprocessor, with that of included files, and without empty lines. */
  readonly lines: readonly { text: string; number: number; file: string | undefined }[];
}

const HEADING = /^Compilation of "(.+)"/m;
const BYTES = /^ *[\dA-F]{8}: {2}((?:[\dA-F]{2} ){1,8})\.* {4}"/;
/** A line names its file only if the source has an include or a directive. */
const TEXT = /^ *(?:(\S.*?) +)??(\d+): {2}(.*)$/s;
/** iasl puts each of its messages after the line that it is about, and all of them at the end. */
const MESSAGES = /^\[\*{4}iasl\*{4}\]\n[^]*?\n\n|^Summary of errors and warnings\n[^]*/gm;

/** Gives `data`, the contents of the file at `path`, its source map, or the reason why the listing is stale. */
export function useListing(path: string, data: Uint8Array): void {
  const beside = path.replace(/\.aml$/i, '.lst');
  if (beside === path || !isFile(beside)) return;
  // The table can be used without its source, so a file that cannot be read is no error.
  unlessAmlError(() => {
    const listing = parseListing(onFile(beside, () => readFileSync(beside, 'latin1')));
    if (!listing) return;
    const stale = (reason: string) =>
      setMap(data, new AmlError('AE_BAD_DATA', printable(`${beside} is stale: ${reason}`)));
    if (!listing.bytes.equals(data)) return stale(`its bytes are not those of ${path}`);
    const file = findSource(listing.name, beside);
    const source = file === undefined ? sourceIn(listing) : readAslFile(file);
    if (!source) return;
    const { tokens, texts } = readSourceText(source, source, { flags: ['-I', dirname(beside)] });
    const listed = tokenize(
      listing.lines.map(({ text }) => text),
      listing.lines.map(({ number }) => ({ file: beside, line: number })),
    );
    if (codeOf(tokens) === codeOf(listed)) setMap(data, mapTables(data, tokens, texts));
    else
      stale(`${file ?? listing.name} and its includes now give other code, or need the flags of their build`);
  });
}

/** Gives `undefined` for any other file, such as the listing of a data table. */
function parseListing(contents: string): IaslListing | undefined {
  const text = contents.replace(/^\xef\xbb\xbf/, '').replace(/\r+\n/g, '\n');
  const [, name] = HEADING.exec(text) ?? [];
  const lines: IaslListing['lines'][number][] = [];
  let hex = '';
  for (const line of text.replace(MESSAGES, '').split('\n').slice(1)) {
    const [, bytes] = BYTES.exec(line) ?? [];
    const [, file, number, rest] = (bytes ? undefined : TEXT.exec(line)) ?? [];
    const last = lines.at(-1);
    if (bytes) hex += bytes.replaceAll(' ', '');
    else if (rest !== undefined) lines.push({ text: rest, number: Number(number), file });
    // iasl breaks a long line at its braces.
    else if (last) last.text += line.trimStart();
  }
  if (name === undefined || hex === '') return undefined;
  return { name: Buffer.from(name, 'latin1').toString(), bytes: Buffer.from(hex, 'hex'), lines };
}

/** The name is relative to the folder in which the build ran, which is usually the listing's or one above it. */
function findSource(name: string, listing: string): string | undefined {
  const folders = [resolve(dirname(listing))];
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  const path = name.replaceAll('\\', '/');
  const found = [...folders, ''].map((folder) => resolve(folder, path)).find(isFile);
  if (found) return isAbsolute(listing) ? found : relative('', found);
  return [join(dirname(listing), basename(path))].find(isFile);
}

/** Stands in for a file that is gone. Once a listing names files, its numbers cannot be trusted. */
function sourceIn({ name, lines }: IaslListing) {
  if (lines.some(({ file, number }) => file !== undefined || number > 1e6)) return undefined;
  const text: string[] = [];
  for (const line of lines) text[line.number - 1] = line.text;
  return aslSource(Buffer.from(text.join('\n'), 'latin1'), name, '');
}

/** A listing changes the spaces in a line, even those in a string. */
function codeOf(tokens: readonly AslToken[]): string {
  return tokens.map(({ text }) => text.replace(/\s/g, '')).join(' ');
}

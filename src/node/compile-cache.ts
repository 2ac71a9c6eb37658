import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { unlessAmlError } from '../core/error.js';
import { hasValidChecksum } from '../tables/layouts/header.js';
import { bytesOf, type AslSource } from './asl-source.js';
import { onFile } from './read.js';
import { cacheFolder, isFile } from './tools.js';
import { writeWhole } from './write.js';

/** Each mention of an include, with the file's name where that follows as a plain string. */
const INCLUDE = /\binclude(?:buffer)?\b(?:[ \t]*\(?[ \t]*(?:"([^"\\\n]+)"|<([^>\\\n]+)>))?/gi;
const DEFINE = /#\s*define/i;

interface CompilerInputs {
  readonly compiler: string;
  readonly flags: readonly string[];
  readonly source: AslSource;
}

/** Gives the table that `compile` made earlier from the same inputs, or calls it. */
export function cached(
  folder: string | false | undefined,
  inputs: CompilerInputs,
  compile: () => Uint8Array,
): Uint8Array {
  const entry = entryFor(inputs, folder);
  if (entry === undefined) return compile();
  const table = readCached(`${entry}.aml`);
  return table && hasValidChecksum(table) ? table : writeCached(`${entry}.aml`, compile());
}

/** The same for the output of iasl's preprocessor, which is all that a source map needs the compiler for. */
export function cachedText(
  folder: string | false | undefined,
  inputs: CompilerInputs,
  preprocess: () => string,
): string {
  const entry = entryFor(inputs, folder);
  if (entry === undefined) return preprocess();
  const text = readCached(`${entry}.pre`) ?? writeCached(`${entry}.pre`, Buffer.from(preprocess(), 'latin1'));
  return Buffer.from(text).toString('latin1');
}

/** Gives the path of an entry's files without their ending, or `undefined` if nothing is to be cached. */
function entryFor(
  { compiler, flags, source }: CompilerInputs,
  folder: string | false = cacheFolder(),
): string | undefined {
  const included = folder === false ? undefined : includedFiles(source, flags);
  if (folder === false || !included) return undefined;
  const { size, mtimeMs } = statSync(compiler);
  const hash = createHash('sha256').update(
    JSON.stringify([compiler, size, mtimeMs, flags, [...included.keys()]]),
  );
  for (const bytes of [bytesOf(source), ...included.values()]) hash.update(`${bytes.length}:`).update(bytes);
  return join(folder, hash.digest('hex'));
}

/** The folders in which iasl looks for an included file, in its order. */
export function searchedFolders(source: AslSource, flags: readonly string[]): string[] {
  return [
    source.folder,
    ...flags.flatMap((flag, i) => (flags[i - 1] === '-I' ? flag : (/^-I(.+)/.exec(flag)?.[1] ?? []))),
  ];
}

/**
 * Reads every file that the compiler may include. iasl does not list them, so wherever the text leaves any
 * doubt this gives `undefined`, and nothing is cached: a stale table would let a test pass on old code.
 */
function includedFiles(source: AslSource, flags: readonly string[]): Map<string, Buffer> | undefined {
  if (flags.some((flag) => flag.startsWith('-@'))) return undefined;
  const searched = searchedFolders(source, flags);
  const files = new Map<string, Buffer>();
  const texts = [{ folder: source.folder, text: source.lines.join('\n') }];
  // The loop also visits the texts that it adds, so nested includes are found.
  for (const { folder, text } of texts) {
    for (const [, quoted, bracketed] of text.matchAll(INCLUDE)) {
      const name = quoted ?? bracketed;
      if (name === undefined) return undefined;
      const paths = [folder, ...searched].map((base) => resolve(base, name)).filter(isFile);
      if (paths.length === 0) return undefined;
      for (const path of paths) {
        if (files.has(path)) continue;
        const bytes = onFile(path, () => readFileSync(path));
        files.set(path, bytes);
        texts.push({ folder: dirname(path), text: bytes.toString('latin1') });
      }
    }
  }
  // A macro can rewrite even a name that looks plain.
  const hasMacros =
    flags.some((flag) => flag.startsWith('-D')) || texts.some(({ text }) => DEFINE.test(text));
  return hasMacros && files.size > 0 ? undefined : files;
}

// The cache only saves time, so its failures are ignored.

function readCached(path: string): Uint8Array | undefined {
  try {
    const bytes = new Uint8Array(readFileSync(path));
    return bytes.length > 0 ? bytes : undefined;
  } catch {
    return undefined;
  }
}

function writeCached(path: string, table: Uint8Array): Uint8Array {
  unlessAmlError(() => writeWhole(path, table));
  return table;
}

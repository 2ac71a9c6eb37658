import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { hasValidChecksum } from '../tables/layouts/header.js';
import { bytesOf, type AslSource } from './asl-source.js';
import { onFile } from './read.js';
import { cacheFolder, isFile } from './tools.js';

/** Each mention of an include, with the file's name where that follows as a plain string. */
const INCLUDE = /\binclude(?:buffer)?\b(?:[ \t]*\(?[ \t]*(?:"([^"\\\n]+)"|<([^>\\\n]+)>))?/gi;
const DEFINE = /#\s*define/i;

/** Gives the table that `compile` made earlier from the same inputs, or calls it. */
export function cached(
  folder: string | false = cacheFolder(),
  inputs: { compiler: string; flags: readonly string[]; source: AslSource },
  compile: () => Uint8Array,
): Uint8Array {
  const { compiler, flags, source } = inputs;
  const included = folder === false ? undefined : includedFiles(source, flags);
  if (folder === false || !included) return compile();
  const { size, mtimeMs } = statSync(compiler);
  const hash = createHash('sha256').update(
    JSON.stringify([compiler, size, mtimeMs, flags, [...included.keys()]]),
  );
  for (const bytes of [bytesOf(source), ...included.values()]) hash.update(`${bytes.length}:`).update(bytes);
  const path = join(folder, `${hash.digest('hex')}.aml`);
  return readCached(path) ?? writeCached(path, compile());
}

/**
 * Reads every file that the compiler may include. iasl does not list them, so wherever the text leaves any
 * doubt this gives `undefined`, and nothing is cached: a stale table would let a test pass on old code.
 */
function includedFiles(source: AslSource, flags: readonly string[]): Map<string, Buffer> | undefined {
  if (flags.some((flag) => flag.startsWith('-@'))) return undefined;
  const searched = [
    source.folder,
    ...flags.flatMap((flag, i) => (flags[i - 1] === '-I' ? flag : (/^-I(.+)/.exec(flag)?.[1] ?? []))),
  ];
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

// The cache only saves time, so its failures are passed over.

function readCached(path: string): Uint8Array | undefined {
  try {
    const table = new Uint8Array(readFileSync(path));
    return table.length > 0 && hasValidChecksum(table) ? table : undefined;
  } catch {
    return undefined;
  }
}

function writeCached(path: string, table: Uint8Array): Uint8Array {
  try {
    mkdirSync(dirname(path), { recursive: true });
    // The file is written under another name and then renamed, so that parallel tests never read half a
    // table.
    const temporary = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
    writeFileSync(temporary, table);
    renameSync(temporary, path);
  } catch {
    // The next run compiles it again.
  }
  return table;
}

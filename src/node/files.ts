import { statSync } from 'node:fs';
import { checkKeys, describeGiven } from '../core/arguments.js';
import { AmlError } from '../core/error.js';
import { DEFAULT_LIMITS, limitError, type Limits } from '../core/limits.js';
import { printable } from '../core/text.js';
import type { TableSource } from '../index.js';
import { isGzip } from '../tables/format.js';
import { gunzip } from '../tables/files/gzip.js';
import { listFolder, type TableFile } from './folder.js';
import { useListing } from './listing.js';
import { onFile, readUpTo, STANDARD_INPUT } from './read.js';

/**
 * Reads files, folders of tables and standard input (`-`) into what `boot` takes, unpacking gzip.
 * Of `limits`, only `inputSize` matters here. It holds for all the files together.
 */
export function readInput(paths: string | readonly string[], limits: Partial<Limits> = {}): TableSource[] {
  checkKeys('limits', limits, Object.keys(DEFAULT_LIMITS));
  const bounds = {
    ...DEFAULT_LIMITS,
    inputSize: checkInputSize(limits.inputSize ?? DEFAULT_LIMITS.inputSize),
  };
  let room = Math.floor(bounds.inputSize);
  return checkPaths(paths)
    .flatMap(expand)
    .map(({ path, ...marks }) => {
      const name = path === '-' ? 'standard input' : path;
      let data = onFile(name, () => readUpTo(path === '-' ? STANDARD_INPUT : path, room + 1));
      if (data.length > room)
        throw limitError(bounds, 'inputSize', `${printable(name)}: the input is too large`);
      if (isGzip(data)) data = gunzip(data, room, printable(name), bounds);
      room -= data.length;
      useListing(path, data);
      return { data, name, ...marks };
    });
}

function expand(path: string): TableFile[] {
  if (path === '-' || !onFile(path, () => statSync(path)).isDirectory()) return [{ path, load: true }];
  const files = listFolder(path);
  if (files.length > 0) return files;
  throw new AmlError(
    'AE_NO_ACPI_TABLES',
    `${printable(path)}: the folder holds no ACPI tables; give one with .aml or .dat files, ` +
      'as "acpidump -b" writes them, and compile ASL source with "iasl" first',
  );
}

function checkPaths(paths: unknown): string[] {
  const list: unknown[] = Array.isArray(paths) ? paths : [paths];
  if (list.indexOf('-') !== list.lastIndexOf('-')) {
    throw new AmlError('AE_BAD_PARAMETER', 'standard input can be read only once; give "-" once');
  }
  return Array.from(list, (path) => {
    if (typeof path === 'string' && path !== '') return path;
    const given = path === '' ? 'an empty string' : describeGiven(path);
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `a path must be a string that names a file or folder, not ${given}`,
    );
  });
}

function checkInputSize(size: unknown): number {
  if (typeof size === 'number' && size >= 0) return size;
  const given = typeof size === 'number' ? size : describeGiven(size);
  throw new AmlError('AE_BAD_PARAMETER', `limits.inputSize must be a number of bytes, not ${given}`);
}

import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { AmlError } from '../core/error.js';
import { printable } from '../core/text.js';
import { errorCode } from './read.js';

/** Writes a file, creating its folder if need be, and gives the file's absolute path. */
export function writeInto(folder: string, name: string, text: string): string {
  const path = resolve(folder, name);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, text);
  } catch (cause) {
    throw new AmlError('AE_IO_ERROR', `${printable(path)} cannot be written (${errorCode(cause)})`, {
      cause,
    });
  }
  return path;
}

/** Replaces a file in one step, so that a crash or a full disk leaves the old one whole. */
export function writeWhole(file: string, data: string | Uint8Array, mode?: number): void {
  writeTogether([[file, data]], mode);
}

/** Like `writeWhole`, but no file takes its place until all of them are on the disk. */
export function writeTogether(
  files: readonly (readonly [string, string | Uint8Array])[],
  mode?: number,
): void {
  const plans = files.map(([file, data]) => {
    const old = existsSync(file) ? statSync(file) : undefined;
    if (old && !old.isFile()) throw new AmlError('AE_IO_ERROR', `${printable(file)} is not an ordinary file`);
    const path = old ? realpathSync(file) : resolve(file);
    // Threads share a process ID, so that would not keep two writers apart.
    return { file, data, old, path, temporary: `${path}.${randomUUID()}.tmp` };
  });
  const forEach = (step: (plan: (typeof plans)[number]) => void) => {
    for (const plan of plans) {
      try {
        step(plan);
      } catch (cause) {
        for (const { temporary } of plans) if (existsSync(temporary)) rmSync(temporary);
        const message = `${printable(plan.file)} cannot be written (${errorCode(cause)})`;
        throw new AmlError('AE_IO_ERROR', message, { cause });
      }
    }
  };
  forEach(({ data, old, path, temporary }) => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, data, { flush: true, mode: mode ?? old?.mode });
  });
  forEach(({ path, temporary }) => {
    renameSync(temporary, path);
  });
}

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
  const old = existsSync(file) ? statSync(file) : undefined;
  if (old && !old.isFile()) throw new AmlError('AE_IO_ERROR', `${printable(file)} is not an ordinary file`);
  const path = old ? realpathSync(file) : resolve(file);
  // Threads share a process ID, so that would not keep two writers apart.
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, data, { flush: true, mode: mode ?? old?.mode });
    renameSync(temporary, path);
  } catch (cause) {
    if (existsSync(temporary)) rmSync(temporary);
    throw new AmlError('AE_IO_ERROR', `${printable(file)} cannot be written (${errorCode(cause)})`, {
      cause,
    });
  }
}

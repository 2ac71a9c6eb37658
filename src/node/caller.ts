import { dirname, isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { AslLine } from './asl-source.js';

/** Finds the file and line that called `callee`. Test runners map the stack trace back to the source. */
export function callerOf(callee: (...args: never[]) => unknown): AslLine & { folder: string } {
  const holder: { stack?: string } = {};
  Error.captureStackTrace(holder, callee);
  const [, place = '', line] = /^\s*at (?:.*?\()?(.+?):(\d+):\d+\)?$/m.exec(holder.stack ?? '') ?? [];
  const file = place.startsWith('file:') ? fileURLToPath(place) : place;
  if (!isAbsolute(file)) return { file: 'inline ASL', line: 1, folder: process.cwd() };
  return { file, line: Number(line), folder: dirname(file) };
}

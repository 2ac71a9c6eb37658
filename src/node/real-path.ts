import { realpathSync } from 'node:fs';

/** Gives the one name that all paths to a file share, or `undefined` if there is no such file. */
export function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

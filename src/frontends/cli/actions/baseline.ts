// The file of `check --baseline` and `--write-baseline`.
import { existsSync, statSync } from 'node:fs';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import { AmlError } from '../../../index.js';
import { onFile, readUpTo } from '../../../node/read.js';
import { Baseline } from '../../../tools/check/index.js';

export function readBaseline(file: string): Baseline {
  const contents = onFile(file, () => readUpTo(file, DEFAULT_LIMITS.inputSize));
  return Baseline.parse(contents, file);
}

/** In `--write-baseline *.asl`, the flag takes a source file. Nor may an older release replace a newer format. */
export function checkReplaceable(file: string): void {
  if (!existsSync(file) || statSync(file).size === 0) return;
  try {
    readBaseline(file);
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    throw new AmlError(error.code, `${error.reason}. It is left as it is; to replace it, delete it first`);
  }
}

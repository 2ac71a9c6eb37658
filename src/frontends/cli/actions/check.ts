import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import {
  check,
  checkLog,
  listRules,
  type CheckOptions,
  type Finding,
  type LogReport,
  type Progress,
} from '../../../tools/check/index.js';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import { printable } from '../../../core/text.js';
import { AmlError, type Acpi } from '../../../index.js';
import { onFile, readUpTo, STANDARD_INPUT } from '../../../node/read.js';
import { didYouMean } from '../../../tools/suggest.js';

export { showFindings, showRules } from '../../text/findings.js';
export { showLog } from '../../text/log.js';

const STANDARD_ERROR = 2;
const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MILLISECONDS = 100;

const STAGES: Readonly<Record<Progress['stage'], string>> = {
  boot: 'Booting a copy of the machine',
  analyse: 'Reading the code',
  run: 'Running the predefined methods',
  conclude: 'Comparing the results',
};

/** Reads lists of rules, such as `name-conditional,run-fault`. */
export function readRuleNames(lists: readonly string[]): string[] {
  const known = listRules().map(({ name }) => name);
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  const hint = didYouMean(unknown, known) || '; "check --rules" lists them';
  throw new AmlError('AE_BAD_PARAMETER', `there is no rule "${printable(unknown)}"${hint}`);
}

export function checkWithProgress(acpi: Acpi, disable: readonly string[]): Finding[] {
  return withProgress((options) => check(acpi, options), disable);
}

/** Explains the kernel log in a file. `-` is standard input. */
export function checkLogFile(acpi: Acpi, file: string, disable: readonly string[]): LogReport {
  const { inputSize } = DEFAULT_LIMITS;
  const log = onFile(file, () => readUpTo(file === '-' ? STANDARD_INPUT : file, inputSize + 1));
  if (log.length > inputSize)
    throw new AmlError(
      'AE_LIMIT',
      `${printable(file)}: the log is too large; keep only its lines with "ACPI"`,
    );
  return withProgress((options) => checkLog(acpi, log, options), disable);
}

/** On a terminal, one line shows how far the work has come, and is erased at the end. */
function withProgress<T>(work: (options: CheckOptions) => T, disable: readonly string[]): T {
  if (!isatty(STANDARD_ERROR) || process.env['TERM'] === 'dumb') return work({ disable });
  let drawn = -Infinity;
  function onProgress({ stage, done, total }: Progress): void {
    if (done > 0 && performance.now() - drawn < REDRAW_MILLISECONDS) return;
    drawn = performance.now();
    // A stream would be left stuck if the REPL's Ctrl-C ended the work in the middle of a write.
    writeSync(
      STANDARD_ERROR,
      `${CLEAR_LINE}${STAGES[stage]}${stage === 'run' ? `: ${done} of ${total}` : '...'}`,
    );
  }
  try {
    return work({ disable, onProgress });
  } finally {
    writeSync(STANDARD_ERROR, CLEAR_LINE);
  }
}

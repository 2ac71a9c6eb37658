import { hex, hexDigits } from '../../../core/text.js';
import { AmlError, type Acpi } from '../../../index.js';
import { printError } from '../../text/errors.js';
import type { Output } from '../../text/output.js';
import { EXIT } from '../terminal/output.js';

/** Runs the queries of `--query`. One whose method fails sets the exit status, and the rest still run. */
export function runQueries(acpi: Acpi, out: Output, queries: readonly number[]): void {
  for (const query of queries) {
    try {
      if (acpi.events.query(query)) continue;
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      printError(out, acpi, error);
      process.exitCode = EXIT.evaluationFailed;
      continue;
    }
    throw noSuchQuery(query);
  }
}

export function noSuchQuery(query: number, controller?: string): AmlError {
  const who = controller === undefined ? 'no embedded controller has a' : `${controller} has no`;
  return new AmlError('AE_NOT_FOUND', `${who} method _Q${hexDigits(query, 2)} for query ${hex(query, 2)}`);
}

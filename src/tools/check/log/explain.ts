import { Acpi } from '../../../machine/acpi.js';
import { badArgument, isBytes } from '../../../core/arguments.js';
import { AmlError, type CallSite } from '../../../core/error.js';
import { runSteps, type Steps } from '../../../core/steps.js';
import { hex, plural } from '../../../core/text.js';
import type { Witness } from '../../../machine/search/witness.js';
import { inspect, type CheckOptions } from '../check.js';
import type { Finding } from '../finding.js';
import { groupFaults, type LoggedFault } from './faults.js';
import { readMessages, readTableList, type LoggedTable } from './messages.js';
import { logLines } from './text.js';
import { tieFault, withWitness } from './ties.js';
import { findWitnesses } from './witnesses.js';

/** A fault in a kernel log, and what the tables say of it. */
export interface LogEntry extends LoggedFault {
  /**
   * How closely it is tied to the tables. `finding`: a rule found the same fault. `statement`: one of the
   * `sites` raised it. `object`: only the method or object is known. `none`: nothing is.
   */
  readonly tie: 'finding' | 'statement' | 'object' | 'none';
  /** Why it happened, or why that cannot be told. */
  readonly cause: string;
  readonly sites: readonly CallSite[];
  readonly finding?: Finding;
  /** Values and calls that give the same error. The faults of the load share theirs. */
  readonly witness?: Witness;
}

export interface LogReport {
  /** In the order of the log. A fault that repeats is listed once. */
  readonly entries: readonly LogEntry[];
  /** Whether the lengths of the tables that the log lists are those of the machine's. */
  readonly firmware: 'same' | 'other' | 'unknown';
  readonly warnings: readonly string[];
}

/** Ties each ACPI error and warning in a Linux kernel log to its statement and its cause. */
export function checkLog(acpi: Acpi, log: string | Uint8Array, options: CheckOptions = {}): LogReport {
  return runSteps(explainLog(acpi, log, options));
}

export function* explainLog(acpi: Acpi, log: string | Uint8Array, options: CheckOptions): Steps<LogReport> {
  if (typeof log !== 'string' && !isBytes(log)) throw badArgument('the log', 'a string or a Uint8Array', log);
  const data = typeof log === 'string' ? new TextEncoder().encode(log) : log;
  const lines = logLines(data);
  if (lines.length === 0) throw new AmlError('AE_BAD_DATA', 'the log is empty');
  const messages = readMessages(lines);
  // eslint-disable-next-line no-control-regex -- These bytes are what tells a binary file from text.
  if (messages.length === 0 && lines.some(({ text }) => /[\0-\x06]/.test(text)))
    throw new AmlError(
      'AE_BAD_DATA',
      'the log is not text; unpack it, or save the output of dmesg or journalctl -k',
    );

  const inspection = yield* inspect(acpi, options);
  const tied = groupFaults(messages, inspection.program).map((fault) => ({
    ...fault,
    ...tieFault(fault, inspection),
  }));
  const witnesses = yield* findWitnesses(tied, acpi);
  const entries = tied.map((entry) => withWitness(entry, witnesses.get(entry), inspection.program));
  return { entries, ...compareTables(readTableList(lines), acpi) };
}

/**
 * A dump may lack the tables that AML loads. So a logged SSDT that the dump lacks is a sign of other firmware only if
 * the dump also has an SSDT that the log lacks.
 */
function compareTables(logged: readonly LoggedTable[], acpi: Acpi): Pick<LogReport, 'firmware' | 'warnings'> {
  const own = acpi.tables.list();
  const isIn = (list: readonly LoggedTable[], { signature, length }: LoggedTable) =>
    list.some((other) => other.signature === signature && other.length === length);
  const other = (reason: string) => ({
    firmware: 'other' as const,
    warnings: [`the log is from other firmware, or other settings: ${reason}`],
  });
  const dsdts = logged.filter(({ signature }) => signature === 'DSDT');
  const dsdt = own.find(({ signature }) => signature === 'DSDT');
  if (!dsdt || !dsdts[0]) return { firmware: 'unknown', warnings: [] };
  if (!isIn(dsdts, dsdt))
    return other(`its DSDT has ${hex(dsdts[0].length)} bytes, and the dump's has ${hex(dsdt.length)}`);

  const missing = new Set(logged.filter((table) => !isIn(own, table)).map(({ length }) => hex(length)));
  if (missing.size === 0) return { firmware: 'same', warnings: [] };
  const reason = `it lists ${plural(missing.size, 'table')} that the dump lacks, of ${[...missing].slice(0, 8).join(', ')} bytes`;
  const hasExtra = own.some((t) => t.signature === 'SSDT' && t.autoload && !t.dynamic && !isIn(logged, t));
  return hasExtra
    ? other(reason)
    : { firmware: 'same', warnings: [`the log has the same DSDT, but ${reason}`] };
}

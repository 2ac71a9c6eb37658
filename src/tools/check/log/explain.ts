import { Acpi } from '../../../machine/acpi.js';
import type { Program } from '../../../analysis/program.js';
import { badArgument, isBytes } from '../../../core/arguments.js';
import { AmlError, type CallSite } from '../../../core/error.js';
import { runSteps, type Steps } from '../../../core/steps.js';
import { hex, plural } from '../../../core/text.js';
import { inspect, type CheckOptions } from '../check.js';
import type { Finding } from '../finding.js';
import { groupFaults, type LoggedFault } from './faults.js';
import { readMessages, readTableList, type LoggedTable } from './messages.js';
import { findSuspects, lastSegment, matchesLogged, mayCall, methodsAt } from './suspects.js';
import { logLines } from './text.js';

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
}

export interface LogReport {
  /** In the order of the log. A fault that repeats is listed once. */
  readonly entries: readonly LogEntry[];
  /** Whether the lengths of the tables that the log lists are those of the machine's. */
  readonly firmware: 'same' | 'other' | 'unknown';
  readonly warnings: readonly string[];
}

type Tie = Pick<LogEntry, 'tie' | 'cause' | 'sites' | 'finding'>;

/** The kernel's warnings of predefined objects, and the names of the rules that find the same. */
const TOPICS = [
  [/(?:Insufficient|Excess)arguments-ASL|mustbeacontrolmethod/, /argument|method/],
  [/[Rr]eturn|Package/, /result|return|package/],
] as const;

/** Messages that no statement causes, with what they mean. */
const NOT_OF_AML = [
  [
    /Argument#\d+typemismatch|arguments-Caller/,
    "a driver's arguments are not the specification's; the firmware is not at fault",
  ],
  [/conflictswith(?:Op)?Region/, 'a driver wants addresses that the firmware also uses through a region'],
  [/FADT/, 'it is about the FADT, which holds no code'],
  [/checksum/i, "it is about a table's checksum, and not about its code"],
] as const;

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

  const { findings, program, acpi: booted } = yield* inspect(acpi, options);
  const entries = groupFaults(messages, (caller, callee) => mayCall(program, caller, callee)).map(
    (fault) => ({
      ...fault,
      ...(tieToFinding(fault, candidatesFor(fault, findings, program)) ?? tieToCode(fault, program, booted)),
    }),
  );
  return { entries, ...compareTables(readTableList(lines), acpi) };
}

/** An index in the message rules out the findings at statements that have another one. */
function candidatesFor(
  fault: LoggedFault,
  findings: readonly Finding[],
  program: Program,
): readonly Finding[] {
  if (fault.methods.length === 0 || !fault.text.includes('Index')) return findings;
  const statements = new Set(findSuspects(program, fault)?.statements);
  return findings.filter(({ site }) => {
    const statement = site && program.statementAt(site);
    return statement !== undefined && statements.has(statement);
  });
}

function tieToFinding(
  { code, name, methods, text }: LoggedFault,
  findings: readonly Finding[],
): Tie | undefined {
  const [method] = methods;
  const [, topic] = TOPICS.find(([words]) => words.test(text.replaceAll(' ', ''))) ?? [];
  const isNameFault = code === 'AE_NOT_FOUND' || code === 'AE_ALREADY_EXISTS';
  const matching = findings.filter(({ rule, path, site, ...finding }) => {
    if (code === undefined) return path === name && topic?.test(rule);
    if (finding.code !== code) return false;
    if (name === undefined) return method !== undefined && site?.path === method;
    if (method === undefined) return matchesLogged(path, name) || isSoughtFrom(name, path, site);
    return (
      site?.path === method &&
      (lastSegment(path) === lastSegment(name) || !(isNameFault || /Field/.test(text)))
    );
  });
  const atLoad = method === undefined ? matching.filter(({ phase }) => phase === 'load') : [];
  const chosen = atLoad.length > 0 ? atLoad : matching;
  const [finding] = chosen;
  if (!finding) return undefined;
  return { tie: 'finding', cause: finding.message, sites: chosen.flatMap(({ site }) => site ?? []), finding };
}

/** The kernel prints a relative name that it cannot find below the scope that searched for it. */
function isSoughtFrom(name: string, path: string, site: CallSite | undefined): boolean {
  return site !== undefined && name.startsWith(`${site.path}.`) && lastSegment(name) === lastSegment(path);
}

function tieToCode(fault: LoggedFault, program: Program, booted: Acpi): Tie {
  const suspects = findSuspects(program, fault);
  if (suspects) {
    const { cause } = suspects;
    const sites = suspects.statements.map((s) => program.siteOf(s));
    if (typeof cause === 'string') return { tie: 'statement', cause, sites };
    const { notes } = Acpi.partsOf(booted).kernel.causes.absences.reasonFor(cause.path, sites[0]);
    return { tie: 'statement', cause: `${cause.path} is not found: ${notes.join()}`, sites };
  }

  const [method] = fault.methods;
  const [, meaning] = NOT_OF_AML.find(([words]) => words.test(fault.text.replaceAll(' ', ''))) ?? [];
  const path = method ?? (fault.name?.startsWith('\\') ? fault.name : undefined);
  const declarations =
    path === undefined ? [] : method ? methodsAt(program, path) : program.declarationsAt(path);
  if (declarations.length > 0) {
    const sites = declarations.map((s) => ({ ...program.siteOf(s), path: s.inner.path }));
    return {
      tie: 'object',
      cause: meaning ?? 'the log and the tables do not show which statement caused it',
      sites,
    };
  }
  const unknown = method
    ? `no table in the dump declares ${method}; it may be in a table that is loaded later, or in other firmware`
    : 'the log names no method, and nothing in the tables matches the message';
  return { tie: 'none', cause: meaning ?? unknown, sites: [] };
}

/** A dump may lack the tables that AML loads, so an SSDT of another length counts only beside one that the log lacks. */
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

// Ties a logged fault to a finding, or else to the statements or the object that it may come from.
import type { Program } from '../../../analysis/program.js';
import { siteKey, unlessAmlError, type CallSite } from '../../../core/error.js';
import { ancestry, childOf, parentOf } from '../../../core/paths.js';
import { normalizeId } from '../../../drivers/devices/known-ids.js';
import { decodeIds } from '../../../events/devices.js';
import { Acpi } from '../../../machine/acpi.js';
import type { Witness } from '../../../machine/search/witness.js';
import type { Finding } from '../finding.js';
import { BY_KIND } from '../rules/required-objects.js';
import { tieConflict } from './conflicts.js';
import type { LogEntry } from './explain.js';
import type { LoggedFault } from './faults.js';
import { readForm } from './forms.js';
import { findSuspects, isNameFault, lastSegment, matchesLogged, methodsAt } from './suspects.js';

export type Tie = Pick<LogEntry, 'tie' | 'cause' | 'sites' | 'finding'>;

/** The findings, with the booted copy and the analysis that they came from. */
interface CheckedTables {
  readonly findings: readonly Finding[];
  readonly program: Program;
  readonly acpi: Acpi;
}

const NO_OSI =
  'the kernel was booted with an empty acpi_osi=, which removes \\_OSI; the firmware is not at fault';

export function tieFault(fault: LoggedFault, tables: CheckedTables): Tie {
  const findings = matchingFindings(fault, tables);
  const [finding] = findings;
  if (!finding)
    return tieConflict(fault, Acpi.partsOf(tables.acpi).references.get()) ?? tieToCode(fault, tables);
  const sites = findings.flatMap(({ site }) => site ?? []);
  return { tie: 'finding', cause: finding.message, sites, finding };
}

/** A shared method can fail for several callers, so its finding may be about another caller than the one in the log. */
export function withWitness(entry: LogEntry, found: Witness | undefined, program: Program): LogEntry {
  const { finding, code, methods } = entry;
  // A rule may know of flags that the fault needs, such as those that withhold a region's handler.
  const isSameCall =
    methods.length === 1 && (finding?.witness?.calls.at(-1)?.path ?? methods[0]) === methods[0];
  const witness = found ?? (isSameCall ? finding?.witness : undefined);
  if (!finding || methods.length < 2 || isNameFault(code)) return { ...entry, ...(witness && { witness }) };
  const reason = witness?.calls.at(-1)?.error?.reason ?? findSuspects(program, entry)?.cause;
  const cause = typeof reason === 'string' ? `${reason}, when ${methods.at(-1)} runs` : entry.cause;
  return { ...entry, cause, ...(witness && { witness }) };
}

function matchingFindings(fault: LoggedFault, { findings, program, acpi }: CheckedTables): Finding[] {
  const { code, name, methods, scope, text } = fault;
  const { rules, operators, value, role } = readForm(text);
  let candidates = findings;
  // An operator or a value in the message rules out the statements that have another one.
  if (operators ?? value !== undefined) {
    const suspects = new Set(findSuspects(program, fault)?.statements.map((s) => siteKey(program.siteOf(s))));
    candidates = candidates.filter(({ site }) => site && suspects.has(siteKey(site)));
  }
  if (rules && methods.length === 0) {
    const named = candidates.filter(({ path, site }) => name === undefined || isNamed(name, path, site));
    const likeliest = rules.find((rule) => named.some((finding) => finding.rule === rule));
    const ofRule = named.filter(({ rule }) => rule === likeliest);
    const withStatus = ofRule.filter((finding) => finding.code === code);
    return withStatus.length > 0 ? withStatus : ofRule;
  }
  if (role === 'remark' && code === 'AE_NOT_FOUND' && name !== undefined && methods.length === 0)
    return candidates.filter(({ rule, path }) => rule === 'missing-object' && lacks(acpi, path, name));

  const [method] = methods;
  const matching = candidates.filter(({ path, site, ...finding }) => {
    if (code === undefined || finding.code !== code) return false;
    if (method !== undefined) {
      const isOfName = name !== undefined && (isNameFault(code) || text.includes('Field'));
      return site?.path === method && (!isOfName || lastSegment(path) === lastSegment(name));
    }
    if (name !== undefined) return isNamed(name, path, site);
    return scope !== undefined && finding.phase === 'load' && site && ancestry(site.path).includes(scope);
  });
  if (method !== undefined) return matching;
  const atLoad = matching.filter(({ phase }) => phase === 'load');
  // A method that fails is always logged, so a fault with a scope is one of the load.
  return atLoad.length > 0 || scope !== undefined ? atLoad : matching;
}

/** The kernel prints a relative name that it cannot find below the scope that searched for it. */
function isNamed(name: string, path: string, site: CallSite | undefined): boolean {
  if (matchesLogged(path, name)) return true;
  return site !== undefined && name.startsWith(`${site.path}.`) && lastSegment(name) === lastSegment(path);
}

/** Whether the device is of a kind that must have the object, and does not have it. */
function lacks(acpi: Acpi, device: string, logged: string): boolean {
  const name = lastSegment(logged);
  if (acpi.namespace.has(childOf(device, name))) return false;
  if (logged.startsWith('\\')) return parentOf(logged) === device;
  return ['_HID', '_CID']
    .flatMap((id) => decodeIds(unlessAmlError(() => acpi.evaluate(childOf(device, id)))))
    .some((id) => BY_KIND[normalizeId(id)]?.[1].includes(name));
}

function tieToCode(fault: LoggedFault, { program, acpi }: CheckedTables): Tie {
  const suspects = findSuspects(program, fault);
  if (suspects) {
    const { cause } = suspects;
    const sites = suspects.statements.map((s) => program.siteOf(s));
    if (typeof cause === 'string') return { tie: 'statement', cause, sites };
    if (cause.path === '\\_OSI') return { tie: 'statement', cause: NO_OSI, sites };
    const { notes } = Acpi.partsOf(acpi).kernel.causes.absences.reasonFor(cause.path, sites[0]);
    return { tie: 'statement', cause: `${cause.path} is not found: ${notes.join()}`, sites };
  }

  const { methods, scope, name } = fault;
  const [method] = methods;
  const ofLoad = scope && `code in ${scope}, outside any method, failed while its table was loaded`;
  const meaning = readForm(fault.text).meaning ?? (method === undefined ? ofLoad : undefined);
  const path = scope ?? (name?.startsWith('\\') ? name : undefined);
  const declarations = method ? methodsAt(program, method) : path ? program.declarationsAt(path) : [];
  if (declarations.length > 0) {
    const sites = declarations.map((s) => ({ ...program.siteOf(s), path: s.inner.path }));
    const cause = meaning ?? 'the log and the tables do not show which statement caused it';
    return { tie: 'object', cause, sites };
  }
  const unknown = method
    ? `no table in the dump declares ${method}; it may be in a table that is loaded later, or in other firmware`
    : 'the log names no method, and nothing in the tables matches the message';
  return { tie: 'none', cause: meaning ?? unknown, sites: [] };
}

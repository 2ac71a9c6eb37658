import { append } from '../../../core/collections.js';
import { siteKey } from '../../../core/error.js';
import { canonicalPath } from '../../../core/name.js';
import { hex, printable, shorten } from '../../../core/text.js';
import {
  AmlError,
  findReferences,
  type Acpi,
  type HiddenName,
  type Reference,
  type ReferenceAddress,
  type ReferenceOptions,
} from '../../../index.js';
import { findControllerWindows } from '../../../tools/references.js';
import { printRecords } from '../json.js';
import type { Output } from '../output.js';
import { formatSiteIn, statementAt } from '../sites.js';

const HEADINGS: Readonly<Record<Reference['kind'], string>> = {
  declare: 'Declared',
  write: 'Written',
  read: 'Read',
  call: 'Called',
  notify: 'Notified',
  reference: 'Referred to',
};
const RELATIONS: Readonly<Record<NonNullable<Reference['via']>['relation'], (path: string) => string>> = {
  alias: (path) => `as ${path}`,
  overlap: (path) => `as ${path}, on the same bits`,
  field: (path) => `through its field ${path}`,
  index: (path) => `as the index register of ${path}`,
  data: (path) => `as the data register of ${path}`,
  bank: (path) => `as the bank register of ${path}`,
  passed: () => 'through a variable or a package',
  address: (path) => `as ${path}`,
  caller: () => '',
};
/** A declaration can hold a package of thousands of elements. */
const MAX_STATEMENT_LENGTH = 160;
/** Deeper callers are indented no further. */
const MAX_INDENT = 16;

export function showReferences(
  acpi: Acpi,
  out: Output,
  target: string | ReferenceAddress,
  options: ReferenceOptions = {},
): void {
  const all = findReferences(acpi, target, options);
  const path = typeof target === 'string' ? canonicalPath(target) : undefined;
  const isMissing = path !== undefined && !acpi.namespace.get(path);
  if (isMissing && all.length === 0)
    throw new AmlError('AE_NOT_FOUND', `no table declares or uses ${path}`, { path });
  const { text = '', hidden = [] } = isMissing ? acpi.explain(path) : {};
  if (all.length === 0 && !out.json) out.warn('Nothing matches.');
  if (typeof target === 'object') pointToWindows(acpi, out, target);
  if (out.json)
    return printRecords(
      out,
      all.map((reference) => withCondition(reference, hidden)),
    );
  const references = all.filter(({ via }) => via?.relation !== 'caller');
  if (isMissing) {
    const isDeclared = references.some(({ kind }) => kind === 'declare');
    out.print(isDeclared ? `${path} is not in the namespace now.` : `No table declares ${path}.`);
    if (text) out.print(`${out.colors.cyan('note:')} ${printable(text)}`);
  }
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    const group = references.filter((reference) => reference.kind === kind);
    if (group.length > 0) out.print(out.colors.bold(`${heading} (${group.length})`));
    for (const reference of group) printReference(acpi, out, reference);
  }
  if (options.callers) printCallers(out, references, all.slice(references.length));
}

function pointToWindows(acpi: Acpi, out: Output, target: ReferenceAddress): void {
  for (const [region, { address, fields }] of findControllerWindows(acpi, target)) {
    const names = shorten([...fields].join(', '), MAX_STATEMENT_LENGTH);
    const ask = address === undefined ? 'by path' : `with --space memory --address ${hex(address)}`;
    const text = `${region} may be a memory window onto the controller's registers. At that offset it has ${names}; ask ${ask}`;
    out.warn(`${out.colors.cyan('note:')} ${printable(text)}`);
  }
}

function withCondition(reference: Reference, hidden: readonly HiddenName[]): object {
  const own = hidden.find(({ site }) => siteKey(site) === siteKey(reference.site));
  return own && reference.kind === 'declare'
    ? { ...reference, condition: own.condition, dependsOn: own.dependsOn }
    : reference;
}

/** Says how a statement reaches the object. It is empty if the statement simply names it. */
export function describeRoute({ via, uncertain }: Reference): string {
  const how = [uncertain ? 'possibly' : '', via ? RELATIONS[via.relation](via.path) : ''];
  return printable(how.filter(Boolean).join(' '));
}

function printReference(acpi: Acpi, out: Output, reference: Reference): void {
  const { from, site } = reference;
  const route = describeRoute(reference);
  const note = route ? ` ${out.colors.cyan(`(${route})`)}` : '';
  out.print(`  in ${printable(from)} ${out.colors.dim(`at ${formatSiteIn(acpi, site)}`)}${note}`);
  out.print(`      ${shorten(statementAt(acpi, site) ?? '', MAX_STATEMENT_LENGTH)}`);
}

/** Prints each method that uses the object, with its callers below it. A method's callers are shown only once. */
function printCallers(out: Output, references: readonly Reference[], calls: readonly Reference[]): void {
  const callers = new Map<string | undefined, string[]>();
  for (const { via, from } of calls) append(callers, via?.path, from);
  const users = references.filter(({ kind }) => kind !== 'declare' && kind !== 'reference');
  const below = (paths: readonly string[], depth: number) =>
    Array.from(new Set(paths), (path) => ({ path, depth })).reverse();
  const pending = below(
    users.map(({ from }) => from),
    0,
  );
  if (pending.length > 0) out.print(out.colors.bold('Callers'));
  const shown = new Set<string>();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { path, depth } = next;
    const own = callers.get(path) ?? [];
    const isRepeat = shown.has(path) && own.length > 0;
    const indent = '  '.repeat(Math.min(depth, MAX_INDENT) + 1) + (depth > 0 ? '<- ' : '');
    out.print(indent + printable(path) + (isRepeat ? out.colors.dim(' (see above)') : ''));
    shown.add(path);
    if (!isRepeat) for (const caller of below(own, depth + 1)) pending.push(caller);
  }
}

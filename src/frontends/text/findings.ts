import { listRules, type Finding, type Witness } from '../../tools/check/index.js';
import { formatFinding } from '../../tools/check/finding.js';
import { append } from '../../core/collections.js';
import { lastName } from '../../core/paths.js';
import { plural, printable, shorten } from '../../core/text.js';
import type { Acpi } from '../../index.js';
import { printColumns } from './columns.js';
import { printRecords } from './json.js';
import type { Output } from './output.js';
import { formatUnknowns, printSite } from './sites.js';
import { witnessToJson } from './solutions.js';

/** With the totals, this fills a laptop's screen. */
const LINES_SHOWN = 40;
const SHOWN_PER_GROUP = 3;
const SOURCE_WIDTH = 100;

/** The findings of one rule that have the same severity, certainty and cause. */
interface FindingGroup {
  readonly first: Finding;
  readonly findings: readonly Finding[];
}

interface FindingStyle {
  readonly all?: boolean | undefined;
  readonly commandFor: (witness: Witness) => string;
}

/**
 * Prints findings in the order given: those with a source as a compiler would, and the others by cause. Without
 * `all`, it only counts notes, and those of the others that do not fit a screen.
 */
export function showFindings(
  acpi: Acpi,
  out: Output,
  findings: readonly Finding[],
  style: FindingStyle,
): void {
  if (out.json) return printRecords(out, findings.map(findingToJson));
  const isListed = ({ rule, site, severity }: Finding) =>
    rule === 'unused-baseline-entry' || (site?.source && (style.all === true || severity !== 'note'));
  const listed = findings.filter(isListed);
  for (const finding of listed) printAtSource(acpi, out, finding, style);
  const groups = groupByCause(findings.filter((finding) => !isListed(finding)));
  const shown = style.all ? new Map(groups.map((group) => [group, group.findings])) : choose(groups);
  const summaries = new Map(listRules().map(({ name, summary }) => [name, summary]));
  for (const [group, examples] of shown) {
    out.print(
      formatHeading(group, group.first.cause ?? summaries.get(group.first.rule) ?? '', examples.length, out),
    );
    for (const finding of examples) printFinding(acpi, out, finding, style);
  }

  if (listed.length + shown.size > 0) out.print('');
  const hidden = groups.filter((group) => !shown.has(group)).flatMap((group) => group.findings);
  if (hidden.length > 0) out.print(out.colors.dim(`Not shown: ${countByRule(hidden)}.`));
  const isCut = hidden.length > 0 || [...shown].some(([group, some]) => some.length < group.findings.length);
  out.print(formatTotals(findings) + (isCut ? ' --all prints every finding.' : ''));
}

export function findingToJson(finding: Finding): object {
  return finding.witness ? { ...finding, witness: witnessToJson(finding.witness) } : finding;
}

export function showRules(out: Output): void {
  const rules = listRules();
  if (out.json) return printRecords(out, rules);
  const rows = rules.map(({ name, severity, summary }) => [name, severity, summary]);
  printColumns(out, ['Rule', 'Severity', 'Finds'], rows);
}

function groupByCause(findings: readonly Finding[]): FindingGroup[] {
  const groups = new Map<string, Finding[]>();
  for (const finding of findings) {
    const { rule, severity, certain, phase, cause } = finding;
    append(groups, JSON.stringify([rule, severity, certain, phase === 'load', cause]), finding);
  }
  return [...groups.values()].flatMap((members) =>
    members[0] ? { first: members[0], findings: members } : [],
  );
}

/** Each group of errors or warnings gets one example while there is room, and then the worst get more. */
function choose(groups: readonly FindingGroup[]): Map<FindingGroup, readonly Finding[]> {
  const chosen = new Map<FindingGroup, Finding[]>();
  const serious = groups.filter(({ first }) => first.severity !== 'note');
  let room = LINES_SHOWN;
  for (let round = 0; round < SHOWN_PER_GROUP; round++) {
    for (const group of serious) {
      const examples = chosen.get(group) ?? [];
      const next = group.findings.find(({ path }) =>
        examples.every((other) => lastName(other.path) !== lastName(path)),
      );
      if (!next) continue;
      room -=
        Number(round === 0) +
        1 +
        [next.site, next.dependsOn, next.others, next.witness].filter(Boolean).length;
      if (room < 0) return chosen;
      chosen.set(group, [...examples, next]);
    }
  }
  return chosen;
}

function formatHeading({ first, findings }: FindingGroup, title: string, shown: number, out: Output): string {
  const { colors } = out;
  const { severity, certain, phase, rule } = first;
  const label = `${certain ? '' : 'possible '}${severity}${phase === 'load' ? ' at load' : ''}:`;
  const count = shown < findings.length ? `, ${shown} of ${findings.length}` : '';
  return `${paint(out, severity, label)} ${colors.bold(printable(title))} ${colors.dim(`[${rule}${count}]`)}`;
}

function paint({ colors }: Output, severity: Finding['severity'], label: string): string {
  return colors.bold({ error: colors.red, warning: colors.yellow, note: colors.cyan }[severity](label));
}

/** Each further place has a line of its own, so that an editor marks it too. */
function printAtSource(acpi: Acpi, out: Output, finding: Finding, style: FindingStyle): void {
  const print = (each: Finding) =>
    out.print(formatFinding(each, (label) => paint(out, each.severity, label)));
  print(finding);
  const { table, source } = finding.site ?? {};
  const text = table && source && acpi.tables.sourceMap(table)?.textOf(source.file)?.[source.line - 1];
  if (text) out.print(`    ${printable(shorten(text.trim().replaceAll('\t', ' '), SOURCE_WIDTH))}`);
  printEvidence(out, finding, style);
  for (const { path, site } of finding.others ?? []) {
    const message = `the same fault is in ${site?.path ?? path}`;
    print({ ...finding, path, site, message, severity: 'note', certain: true });
  }
}

/** A message names the object at fault, unless that is the method which the site's line names. */
function printFinding(acpi: Acpi, out: Output, finding: Finding, style: FindingStyle): void {
  const { message, site, others } = finding;
  const { all } = style;
  const { dim } = out.colors;
  out.print(`  ${printable(message)}`);
  if (site) printSite(acpi, out, site);
  if (others && all) for (const other of others) if (other.site) printSite(acpi, out, other.site);
  if (others && !all) out.print(dim(`    The same fault is in ${plural(others.length, 'more place')}.`));
  printEvidence(out, finding, style);
}

function printEvidence(
  out: Output,
  { dependsOn, witness }: Finding,
  { all = false, commandFor }: FindingStyle,
): void {
  const { dim } = out.colors;
  if (dependsOn)
    out.print(dim(`    It hinges on ${formatUnknowns(dependsOn, all)}, which the tables do not hold.`));
  if (witness) out.print(`    ${dim('To see it:')} ${printable(commandFor(witness))}`);
}

function countByRule(findings: readonly Finding[]): string {
  const counts = new Map<string, number>();
  for (const { rule } of findings) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  return Array.from(counts, ([rule, count]) => `${count} ${rule}`).join(', ');
}

function formatTotals(findings: readonly Finding[]): string {
  if (findings.length === 0) return 'Nothing is found to be wrong.';
  const of = (wanted: Finding['severity']) => findings.filter(({ severity }) => severity === wanted);
  const errors = of('error');
  const certain = errors.length > 0 ? ` (${errors.filter((error) => error.certain).length} certain)` : '';
  const others = `${plural(of('warning').length, 'warning')} and ${plural(of('note').length, 'note')}`;
  return `${plural(errors.length, 'error')}${certain}, ${others}.`;
}

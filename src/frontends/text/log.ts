import type { LogEntry, LogReport } from '../../tools/check/index.js';
import { plural, printable } from '../../core/text.js';
import type { Acpi } from '../../index.js';
import type { Witness } from '../../tools/solve/index.js';
import { findingToJson } from './findings.js';
import { printRecords } from './json.js';
import { printWarning, type Output } from './output.js';
import { formatUnknowns, printSite } from './sites.js';
import { formatSettings, witnessToJson } from './solutions.js';

const SITES_SHOWN = 3;

/** Prints each fault of a log with its cause. Without `all`, faults with a cause in common are printed once. */
export function showLog(
  acpi: Acpi,
  out: Output,
  { entries, warnings }: LogReport,
  all: boolean | undefined,
  commandFor: (witness: Witness) => string,
): void {
  for (const warning of warnings) printWarning(out, warning);
  if (out.json)
    return printRecords(
      out,
      entries.map((entry) => ({
        ...entryToJson(entry),
        finding: entry.finding && findingToJson(entry.finding),
      })),
    );
  if (entries.length === 0) return out.print('The log has no ACPI error or warning.');

  const groups = new Map<unknown, { first: LogEntry; others: number }>();
  for (const entry of entries) {
    const { finding, code, methods } = entry;
    // Other faults with one status differ in their values and their callers.
    const isShared =
      finding?.cause !== undefined && (code === 'AE_NOT_FOUND' || code === 'AE_ALREADY_EXISTS');
    const key = !all && isShared ? `${code} ${finding.cause} ${methods.length > 0}` : entry;
    const group = groups.get(key);
    if (group) group.others++;
    else groups.set(key, { first: entry, others: 0 });
  }
  const printWitness = (what: string, witness: Witness, indent: string) => {
    const settings =
      witness.values.length > 0 ? `with ${formatSettings(witness)}` : 'with no setting changed';
    out.print(printable(`${indent}${what} ${settings}. To see it, run:`));
    out.print(printable(`${indent}  ${commandFor(witness)}`));
  };
  for (const { first, others } of groups.values()) {
    printEntry(acpi, out, first, all === true);
    const { methods, witness, finding } = first;
    if (witness && methods.length > 0) printWitness('A run fails in the same way', witness, '  ');
    else if (!witness && methods.length === 0 && finding?.witness)
      printWitness('A run shows it', finding.witness, '  ');
    if (others > 0) out.print(out.colors.dim(`  and ${others} more with this cause, which --all prints`));
    out.print('');
  }
  const ofLoad = entries.filter(({ witness, methods }) => witness && methods.length === 0);
  if (ofLoad[0]?.witness) {
    const which = ofLoad.length === 1 ? `the fault of line` : `${ofLoad.length} of these faults, from line`;
    printWitness(`A boot gives ${which} ${ofLoad[0].line},`, ofLoad[0].witness, '');
  }
  const tied = entries.filter(({ tie }) => tie === 'finding' || tie === 'statement').length;
  out.print(`${plural(entries.length, 'fault')} in the log, ${tied} tied to the code.`);
}

function entryToJson({ finding, witness, ...entry }: LogEntry): object {
  return { ...entry, finding: finding && findingToJson(finding), witness: witness && witnessToJson(witness) };
}

function printEntry(acpi: Acpi, out: Output, entry: LogEntry, all: boolean): void {
  const { bold, dim, red, yellow } = out.colors;
  const { line, count, text, severity, methods, tie, cause, sites, finding } = entry;
  const label = `line ${line}${count > 1 ? `, ${count} times` : ''}:`;
  out.print(`${bold((severity === 'error' ? red : yellow)(label))} ${bold(printable(text))}`);
  if (methods.length > 0) out.print(`  aborted: ${methods.join(', called by ')}`);
  const heading = tie === 'finding' || tie === 'statement' ? 'cause' : 'no statement found';
  out.print(`  ${heading}: ${printable(cause)}${finding ? ` ${dim(`[${finding.rule}]`)}` : ''}`);
  if (sites.length > 1) out.print(`  ${sites.length} places in the code fit:`);
  for (const site of all ? sites : sites.slice(0, SITES_SHOWN)) printSite(acpi, out, site);
  const fields = entry.witness ? [] : (finding?.dependsOn ?? []);
  if (fields.length > 0) out.print(dim(`    It hinges on ${formatUnknowns(fields, all)}.`));
}

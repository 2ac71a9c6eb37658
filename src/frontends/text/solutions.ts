import { formatSite } from '../../core/error.js';
import { plural, printable } from '../../core/text.js';
import { formatArgument } from '../../machine/search/witness.js';
import type { CoverCase, MethodCover, Solution, Witness, WitnessCondition } from '../../tools/solve/index.js';
import { printColumns } from './columns.js';
import { errorToJson, jsonLine, printRecords, valueToJson } from './json.js';
import type { Output } from './output.js';
import { formatBrief } from './values.js';

/** Gives the `eval` command that shows a witness. */
type CommandFor = (witness: Witness) => string;

const VERDICTS = {
  found: 'Found',
  constant: 'Only with a changed table',
  impossible: 'Impossible',
  unknown: 'Unknown',
};

/** The answer in one sentence. */
export function describeSolution({ outcome, witness, reason }: Solution): string {
  const count = witness?.values.length ?? 0;
  const found = count === 0 ? 'no setting has to change' : `it takes ${plural(count, 'value')}`;
  return `${VERDICTS[outcome]}: ${printable(reason ?? found)}.`;
}

export function showSolution(out: Output, solution: Solution, commandFor: CommandFor): void {
  const { outcome, witness, reason } = solution;
  if (out.json) return out.print(jsonLine({ outcome, witness: witness && witnessToJson(witness), reason }));
  const { bold, dim } = out.colors;
  out.print(bold(describeSolution(solution)));
  if (!witness) return;
  const entry = (text: string, conditions: readonly WitnessCondition[]) => {
    out.print(`  ${printable(text)}`);
    for (const condition of conditions) out.print(dim(`      so that ${formatCondition(condition)}`));
  };
  for (const { path, value, conditions } of witness.values)
    entry(`${path} = ${formatArgument(value)}`, conditions);
  for (const call of witness.calls) entry(`${call.expression} -> ${formatOutcome(call)}`, call.conditions);
  out.print(`To see it, run:\n  ${printable(commandFor(witness))}`);
}

export function showCover(
  out: Output,
  { cases, missed, untried }: MethodCover,
  commandFor: CommandFor,
): void {
  if (out.json) printRecords(out, cases.map(caseToJson));
  else if (cases[0]) {
    printColumns(out, ['CASE', 'ARGUMENTS', 'SETTINGS', 'RESULT'], cases.map(toRow));
    out.print('\nTo see a case, run its command:');
    for (const [index, { witness }] of cases.entries())
      out.print(`  ${printable(commandFor(witness))}  ${out.colors.dim(`# ${index + 1}`)}`);
  }
  if (cases.length === 0) out.warn('No way to call the method was found.');
  if (missed.length > 0)
    out.warn(`\nNo case takes ${missed.length === 1 ? 'this branch' : 'these branches'}:`);
  for (const { branch, outcome, reason } of missed)
    out.warn(`  ${formatCondition(branch)}\n      ${out.colors.dim(describeSolution({ outcome, reason }))}`);
  if (untried.length === 0) return;
  out.warn('\nThe budget ran out before the search had tried every branch; --reach looks for any one line:');
  for (const path of new Set(untried.map(({ site }) => site.path))) {
    const { length } = untried.filter(({ site }) => site.path === path);
    out.warn(`  ${printable(path)}: ${length} ${length === 1 ? 'branch' : 'branches'} not tried`);
  }
}

function toRow(each: CoverCase, index: number): string[] {
  const args = each.witness.calls.at(-1)?.args.map(formatArgument) ?? [];
  return [String(index + 1), args.join(', '), formatSettings(each.witness), formatOutcome(each)].map(
    printable,
  );
}

export function formatSettings({ values }: Witness): string {
  return values.map(({ path, value }) => `${path} = ${formatArgument(value)}`).join(', ');
}

function formatOutcome({ result, error }: Pick<CoverCase, 'result' | 'error'>): string {
  return error?.code ?? formatBrief(result);
}

function formatCondition({ text, site }: WitnessCondition): string {
  return printable(`${text} (${formatSite(site)})`);
}

export function witnessToJson({ args, values }: Witness): object {
  return { args, values: values.map((each) => ({ ...each, value: valueToJson(each.value) })) };
}

function caseToJson({ witness, result, error }: CoverCase): object {
  const outcome = error ? { error: errorToJson(error) } : { result: valueToJson(result) };
  return { witness: witnessToJson(witness), ...outcome };
}

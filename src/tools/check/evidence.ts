// Decides whether a run shows a proposed fault, and which unknown values the run depends on.
import { methodOf } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { siteKey, type AmlError } from '../../core/error.js';
import { lastName } from '../../core/paths.js';
import type { StatusCode } from '../../core/status.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import type { Answer, SearchDecision } from '../../machine/search/question.js';
import type { SearchInput } from '../../machine/search/symbolic.js';
import { formatArgument } from '../../machine/search/witness.js';
import type { SiteGoal } from '../solve/sites.js';
import type { RuleContext } from './context.js';
import type { Proposal } from './proposal.js';
import type { CheckRun } from './runs.js';

type Failure = Pick<AmlError, 'code' | 'path' | 'callChain'>;
export type Shown = Extract<Answer, { witness: unknown }>;

/** These errors do not depend on the values that the statement works on. */
const WHATEVER_THE_VALUES = new Set<StatusCode>(['AE_NOT_FOUND', 'AE_ALREADY_EXISTS', 'AE_NOT_EXIST']);

export function failuresOf({ diagnostics, error }: CheckRun): Failure[] {
  return [...diagnostics, ...(error ? [error] : [])];
}

/** A missing name is reported below the scope that searched for it, so only the last segments compare. */
export function isFailureOf({ code, site, path }: Proposal, failure: Failure): boolean {
  const [at] = failure.callChain;
  if (failure.code !== code || at?.table !== site?.table || at?.offset !== site?.offset) return false;
  const sought = code === 'AE_NOT_FOUND' ? failure.path : undefined;
  return sought === undefined || lastName(sought) === lastName(path) || sought.startsWith(`${path}.`);
}

export function goalOf(proposal: Proposal): SiteGoal['met'] {
  const { shows, run: seen } = proposal;
  if (shows) return shows;
  const isIt = (failure: Failure) => isFailureOf(proposal, failure);
  if (!seen || failuresOf(seen).some(isIt)) return (run, during) => run.faults(during).some(isIt);
  const text = (result: AmlValue | undefined) => result !== undefined && formatArgument(result);
  return ({ calls }) => !calls.at(-1)?.error && text(calls.at(-1)?.result) === text(seen.result);
}

/**
 * Whether the fault may come only from a value that no machine would hold: the fill of a register that is used
 * as an index, or an argument whose size and type were made up.
 */
export function isFromOddValue(proposal: Proposal, context: RuleContext, shown?: Shown): boolean {
  const { code, site, run, diagnostic } = proposal;
  if (!code || !site || WHATEVER_THE_VALUES.has(code) || !(run ?? diagnostic)) return false;
  if (run?.form?.some(({ free }) => free === 'size' || free === 'type')) return true;
  const isHere = ({ kind, site: at }: SearchDecision) => kind !== 'branch' && siteKey(at) === siteKey(site);
  if (shown?.decisions.some((decision) => isHere(decision) && unknownsIn(decision).length > 0)) return true;
  // The length of a region may have been worked out from unknown fields long before.
  const region = code === 'AE_AML_REGION_LIMIT' && context.acpi.namespace.get(proposal.path)?.field?.region;
  const sources = [context.program.statementAt(site), region ? context.declarationOf(region) : undefined];
  return context.unknownsOf(sources.filter((source) => source !== undefined)).length > 0;
}

/** Finds a use of a missing name that ends the method on every path to the proposal's statement. */
export function obstacleOf({ statement }: Proposal, missing: readonly Proposal[]): Proposal | undefined {
  const method = statement && methodOf(statement);
  if (!method) return undefined;
  const blocks = new Set<Statement | undefined>();
  for (let block = statement.parent; block; block = block.parent) blocks.add(block);
  return missing.find(
    ({ statement: other }) =>
      other && other.start < statement.start && blocks.has(other.parent) && methodOf(other) === method,
  );
}

/** Gives the unknown fields that a witness rests on, and whether it rests on anything else that is unknown. */
export function assumptionsOf(proposal: Proposal, { run, witness, decisions }: Shown, context: RuleContext) {
  const { program, finder, kernel } = context;
  const failure = run.faults().findLast((each) => isFailureOf(proposal, each));
  const chain = (failure?.callChain ?? (proposal.site ? [proposal.site] : [])).flatMap(
    (site) => program.statementAt(site) ?? [],
  );
  const tests = [...chain, ...chain.flatMap((statement) => finder.testsBefore(statement))];
  const sites = new Set(tests.map((statement) => siteKey(program.siteOf(statement))));
  const inputs = decisions
    .filter(({ kind, site }) => !failure || kind === 'goal' || sites.has(siteKey(site)))
    .flatMap(unknownsIn);
  // What was made up for an earlier call, such as a drive's identity, may have set the values that fail.
  const isEarlier = ({ kind, key }: SearchInput) =>
    kind === 'argument' && !key.startsWith(`${run.calls.at(-1)?.index}/`);
  if (failure && !WHATEVER_THE_VALUES.has(failure.code))
    inputs.push(...decisions.flatMap(unknownsIn).filter(isEarlier));
  const deciding = [
    ...witness.values.map(({ path }) => path),
    ...inputs.flatMap(({ kind, key }) => (kind === 'field' ? key : [])),
  ];
  // A formula lacks the fields that only chose which code ran, so the static analysis supplies those.
  const cause = failure && kernel.causes.of(failure);
  const possible = () => [
    ...(cause?.dependsOn ?? []),
    ...(failure && proposal.run
      ? proposal.dependsOn.filter((path) => !proposal.run?.dependsOn.includes(path))
      : proposal.dependsOn),
    ...chain.flatMap((statement) => (methodOf(statement) ? context.unknownsBefore(statement) : [])),
    ...run.calls.flatMap(({ call }) =>
      call.expects ? context.machine.run({ path: call.path, name: '_STA', args: [] }).dependsOn : [],
    ),
  ];
  return {
    dependsOn: [...new Set(deciding.length > 0 ? deciding : possible())],
    isOpen: inputs.length > 0 || cause?.isUnknown === true || run.calls.some(({ call }) => call.optional),
  };
}

/** An argument that is one of those which Linux passes is not unknown. */
function unknownsIn({ test }: SearchDecision) {
  return test.inputs.filter(({ kind, among }) => kind === 'field' || (kind === 'argument' && !among));
}

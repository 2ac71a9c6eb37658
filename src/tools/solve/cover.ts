import { conditionsOf, formatCondition, type Condition } from '../../analysis/conditions.js';
import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { runWithOptions, type Cancellable } from '../../core/cancellation.js';
import type { AmlError } from '../../core/error.js';
import { parseHostPath } from '../../core/name.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { AmlValue } from '../../core/values.js';
import { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import type { Answer, JudgedRun, SearchArgument, SearchCall } from '../../machine/search/question.js';
import { hintsFor } from '../../machine/search/relevance.js';
import { Search } from '../../machine/search/search.js';
import type { Witness, WitnessCondition } from '../../machine/search/witness.js';
import { OPCODES } from '../../parser/opcodes.js';
import { isEntryName } from './entries.js';
import { methodsAt } from './location.js';
import { inconclusive } from './reach.js';
import { partOf, SiteSearch } from './sites.js';
import { toSolution, type Solution } from './solution.js';
import { checkSolveOptions, type SolveOptions } from './solve.js';

/** The arguments are followed into this many methods at most. */
const MAX_METHODS = 24;
/** By default a branch gets this part of a question's budget, since the branches share their runs. */
const BRANCH_SHARE = 1 / 16;
/** The whole search ends once it has spent the budgets of this many branches. */
const MAX_BUDGETS = 16;
/** Each case takes a boot of its own for its replay, which no budget counts. */
const MAX_CASES = 64;

/** One call of the method, which was replayed from a fresh boot. */
export interface CoverCase {
  readonly witness: Witness;
  readonly result?: AmlValue;
  readonly error?: AmlError;
  /** The branches that it takes, and no earlier case does. */
  readonly branches: WitnessCondition[];
}

/** A branch that no case takes. `condition` is the test that stood in the way. */
export interface MissedBranch extends Pick<Solution, 'reason' | 'condition'> {
  readonly branch: WitnessCondition;
  readonly outcome: 'impossible' | 'unknown';
}

export interface MethodCover {
  readonly cases: CoverCase[];
  /** The method's own branches that were searched for in vain. */
  readonly missed: MissedBranch[];
  /** The branches that were left when the budget ran out, also those of the methods that it calls. */
  readonly untried: WitnessCondition[];
}

/** One outcome of a test, in the method or in one to which it hands its arguments. */
interface Branch extends WitnessCondition {
  /** What must hold for it to be taken, ending with the outcome itself. */
  readonly way: readonly Condition[];
  readonly isOwn: boolean;
  /** How many tests are around it in its method. */
  readonly depth: number;
}

type Found = Extract<Answer, { witness: Witness }>;

/**
 * Finds calls that between them take each branch of a method, and of the methods to which it hands its arguments.
 * The budget is for each branch, and also bounds the whole. The machine is left as it is.
 */
export function cover(acpi: Acpi, method: string, options: SolveOptions = {}): MethodCover {
  return runSteps(covering(acpi, method, options));
}

/** Like `cover`, but a signal can stop it. */
export function coverAsync(
  acpi: Acpi,
  method: string,
  options: SolveOptions & Cancellable = {},
): Promise<MethodCover> {
  return runWithOptions(options, (others) => covering(acpi, method, others));
}

export function* covering(acpi: Acpi, path: string, options: SolveOptions = {}): Steps<MethodCover> {
  checkAcpi(acpi);
  checkSolveOptions(options);
  const sites = new SiteSearch(new Search(Acpi.partsOf(acpi)));
  const methods = methodsAt(sites.program, path);
  const branches = methods.flatMap((method) => branchesOf(method, sites));
  const forms = formsOf(path, methods, sites);
  const budget = { ...partOf(undefined, BRANCH_SHARE), ...options.budget };
  function* find(conditions: readonly Condition[], goal: (run: JudgedRun) => boolean): Steps<Answer> {
    const hints = hintsFor(sites.program, conditions);
    let answer: Answer = { outcome: 'unknown' };
    for (const calls of forms) {
      answer = yield* sites.search.find({ calls, hints, goal, budget });
      if (answer.outcome === 'found') break;
    }
    return answer;
  }

  const found: Found[] = [];
  const failures = new Map<Branch, Answer>();
  const isTaken = (branch: Branch) => found.some(({ run }) => takes(run, branch));
  const isSpent = () =>
    found.length >= MAX_CASES ||
    (['runs', 'boots', 'steps'] as const).some(
      (unit) => sites.search.spent[unit] > budget[unit] * MAX_BUDGETS,
    );
  // The budget may not last, so the outer branches go first, and those of helpers last.
  const order = branches.toSorted((a, b) => Number(b.isOwn) - Number(a.isOwn) || a.depth - b.depth);
  for (const [done, branch] of order.entries()) {
    if (isSpent()) break;
    options.onProgress?.({ done, total: branches.length });
    if (isTaken(branch)) continue;
    const blocked = [...failures].find(([outer]) => leadsThrough(branch, outer))?.[1];
    const answer = blocked ?? (yield* find(branch.way, (run) => takes(run, branch)));
    if (answer.outcome === 'found') found.push(answer);
    else
      for (const other of [branch, ...branches.filter((each) => isAt(each, answer))])
        failures.set(other, answer);
  }
  if (found.length === 0) {
    const exists = methods.slice(0, 1).flatMap((method) => sites.ways.toExist(method));
    const answer = yield* find(exists, () => true);
    if (answer.outcome === 'found') found.push(answer);
  }
  return {
    cases: casesOf(found, branches),
    untried: branches.filter((branch) => !failures.has(branch) && !isTaken(branch)).map(plain),
    missed: branches.flatMap((branch) => {
      const answer = failures.get(branch);
      if (!answer || !branch.isOwn || isTaken(branch)) return [];
      const isShown = answer.outcome === 'impossible' && !sites.dependsOnCalls(branch.way);
      const solution = toSolution(answer);
      const described = isShown || answer.outcome === 'unknown' ? solution : inconclusive(solution);
      return { branch: plain(branch), ...described, outcome: isShown ? 'impossible' : 'unknown' };
    }),
  };
}

/** An operating system's own forms come first, and then arguments that are free to be anything. */
function formsOf(given: string, [method]: readonly Statement[], sites: SiteSearch): SearchCall[][] {
  const name = sites.program.root.at(parseHostPath(given));
  const usual = isEntryName(name.name) ? sites.callsOf(name, method) : [];
  const isNarrow = ({ free, among }: SearchArgument) => !free || among !== undefined;
  const args = Array.from(
    { length: method?.inner.meaning?.argumentCount ?? 0 },
    (_, index): SearchArgument => ({ value: usual[0]?.args[index]?.value ?? 0n, free: 'type' }),
  );
  const isOpen = usual.some((call) => !call.args.some(isNarrow));
  return [...usual, ...(isOpen ? [] : [{ path: name.path, args }])].map((call) => [
    { path: name.path, expects: 'exists' },
    call,
  ]);
}

function branchesOf(start: Statement, { program, ways }: SiteSearch): Branch[] {
  const seen = new Set([start]);
  const within = (method: Statement, calls: readonly Statement[]): Branch[] =>
    program.statementsOf(method).flatMap((test) => {
      const inner = calleesGivenArguments(test, program)
        .filter((callee) => !seen.has(callee) && seen.size < MAX_METHODS && seen.add(callee))
        .flatMap((callee) => within(callee, [...calls, test]));
      const own = outcomesOf(test).map((holds) => ({
        text: formatCondition({ test, holds }),
        holds,
        site: program.siteOf(test),
        way: [...ways.conditionsAlong([...calls, test]), { test, holds }],
        isOwn: calls.length === 0,
        depth: conditionsOf(test).length,
      }));
      return [...inner, ...own];
    });
  return within(start, []);
}

/** A `Switch` is compiled to a `While (One)`, which is no choice. */
function outcomesOf({ opcode, root }: Statement): boolean[] {
  if (opcode === OPCODES.If) return [true, false];
  return opcode === OPCODES.While && root.operand(0).opcode.kind !== 'constant' ? [true] : [];
}

function calleesGivenArguments({ terms, scope }: Statement, program: Program): Statement[] {
  return terms
    .filter(
      ({ opcode, operands }) =>
        opcode === OPCODES.Call && operands.some((each) => each.opcode === OPCODES.Arg),
    )
    .flatMap((call) => program.declarationsOf(scope.find(call.operand(0).name)))
    .filter(({ opcode }) => opcode === OPCODES.Method);
}

function takes(run: JudgedRun, { site, holds }: Branch): boolean {
  return run.took(site, holds, 'calls');
}

function leadsThrough(inner: Branch, outer: Branch): boolean {
  const last = outer.way.at(-1);
  return inner.way.some(({ test, holds }) => test === last?.test && holds === last.holds);
}

/** Whether the search gave up at this branch. */
function isAt({ site, holds }: Branch, answer: Answer): boolean {
  const at = 'at' in answer ? answer.at : undefined;
  return at?.holds === holds && at.site.offset === site.offset && at.site.table === site.table;
}

/** Drops each case whose branches the others take too, starting with the cases that need the most presets. */
function casesOf(found: readonly Found[], branches: readonly Branch[]): CoverCase[] {
  const taken = new Map(found.map((each) => [each, branches.filter((branch) => takes(each.run, branch))]));
  for (const each of found.toSorted((a, b) => b.witness.values.length - a.witness.values.length)) {
    const others = new Set([...taken].flatMap(([other, list]) => (other === each ? [] : list)));
    if (taken.size > 1 && taken.get(each)?.every((branch) => others.has(branch))) taken.delete(each);
  }
  const seen = new Set<Branch>();
  return Array.from(taken, ([{ witness }, list]) => {
    const { result, error } = witness.calls.at(-1) ?? {};
    const added = list.filter((branch) => !seen.has(branch) && seen.add(branch));
    return { witness, ...(error ? { error } : { result }), branches: added.map(plain) };
  });
}

function plain({ text, holds, site }: Branch): WitnessCondition {
  return { text, holds, site };
}

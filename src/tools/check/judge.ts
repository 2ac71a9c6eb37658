import { methodOf } from '../../analysis/program.js';
import { append } from '../../core/collections.js';
import { siteKey } from '../../core/error.js';
import { plural } from '../../core/text.js';
import { lastName, ROOT } from '../../core/paths.js';
import { pause, type Steps } from '../../core/steps.js';
import { Acpi } from '../../machine/acpi.js';
import { isInDoubt } from '../../machine/faults/diagnostics.js';
import type { Answer } from '../../machine/search/question.js';
import { Search } from '../../machine/search/search.js';
import type { Witness } from '../../machine/search/witness.js';
import { SiteSearch } from '../solve/sites.js';
import type { RuleContext } from './context.js';
import {
  assumptionsOf,
  failuresOf,
  goalOf,
  isFailureOf,
  isFromOddValue,
  obstacleOf,
  type Shown,
} from './evidence.js';
import type { Finding } from './finding.js';
import type { Proposal } from './proposal.js';
import { byAssumptions, type CheckRun } from './runs.js';

/** The work of all the searches of one check, in units of about four steps. */
const MAX_WORK = 6_000_000;
/** What each kind of work costs for each byte of AML, as measured on real dumps. */
const COSTS = {
  turns: 1 / 2000,
  analyses: 1 / 100,
  runs: 1 / 100,
  boots: 1 / 10,
  loads: 1 / 5,
  replays: 1 / 3,
};
const STEP_COST = 1 / 4;
/** The cost of one step of the solver. */
const SOLVING_COST = 2;
/** A replay with presets guesses its settings anew, which takes several trial loads. */
const GUESSING_COST = 300_000;
/** Even the smallest machine takes as long to copy as one of this size. */
const MIN_SIZE = 50_000;
const MIN_LOADS = 3;

/**
 * The share of the work that a cause gets in each round. Every cause has one round before any has the next, so that
 * a hard one cannot starve the others. The first only repeats what a run has shown.
 */
const ROUNDS = [0, 1 / 40, 1 / 12, 1 / 8];
const SITES_PER_ROUND = 8;

/** What is known of a proposal beyond the tables. */
interface Verdict {
  readonly witness?: Witness;
  /** The answer that the witness came from, while it is not known whether Linux would make that run. */
  readonly loose?: Shown;
  readonly dependsOn?: readonly string[];
  readonly certain?: boolean;
  /** Set if the firmware is not to be blamed, with the reason. */
  readonly excuse?: string | undefined;
  /** Whether more search would change nothing. */
  readonly isFinal: boolean;
  readonly isImpossible?: boolean;
}

const ODD_VALUE = 'that takes a value which a real machine may never have';
const NOT_MET = 'Linux does not meet it, since the device is absent or an earlier call avoids it';

/** Decides which of the proposed faults can happen, how bad they are, and which are certain. */
export class Judge {
  private readonly verdicts = new Map<Proposal, Verdict>();
  /** The runs that failed, by the site of the failure. */
  private readonly failed = new Map<string, CheckRun[]>();
  private readonly size: number;
  private readonly searchers = new Map<Acpi, SiteSearch>();

  constructor(
    private readonly context: RuleContext,
    runs: readonly CheckRun[],
  ) {
    const size = [...context.program.tables.values()].reduce((sum, { bytes }) => sum + bytes.length, 0);
    this.size = Math.max(size, MIN_SIZE);
    for (const run of runs.toSorted(byAssumptions))
      for (const { callChain } of failuresOf(run))
        if (callChain[0]) append(this.failed, siteKey(callChain[0]), run);
  }

  private searcherFor({ machine: { acpi } = this.context.machine }: Proposal): SiteSearch {
    const sites =
      this.searchers.get(acpi) ?? new SiteSearch(new Search(Acpi.partsOf(acpi)), this.context.entries);
    this.searchers.set(acpi, sites);
    return sites;
  }

  /** The flags that the proposal's own copy needs, beyond the user's. */
  private flagsFor({ machine }: Proposal): string[] {
    return machine?.kernel.options.linuxHandlers && machine !== this.context.machine
      ? ['--linux-handlers']
      : [];
  }

  /** Gives the findings of each group. One witness is enough for a group. */
  *decide(
    groups: readonly Proposal[][],
    onProgress: (done: number, total: number) => unknown,
  ): Steps<Finding[][]> {
    const missing = groups.flat().filter(({ rule }) => rule === 'name-not-found');
    for (const proposal of groups.flat()) this.judgeUnsearched(proposal, missing);
    const queues = groups
      .map((group) => this.inOrder(group))
      .sort(([a], [b]) => Number(!a?.code) - Number(!b?.code));
    for (const [round, share] of ROUNDS.entries()) {
      for (const [done, queue] of queues.entries()) {
        onProgress(round * queues.length + done, ROUNDS.length * queues.length);
        yield* this.searchGroup(queue, share);
      }
    }
    const isUndecided = (queue: readonly Proposal[]) =>
      this.openIn(queue).length > 0 && !queue.some((each) => this.isShown(each));
    const undecided = this.work < MAX_WORK ? 0 : queues.filter(isUndecided).length;
    const findings = groups.map((group) => group.flatMap((proposal) => this.findingOf(proposal)));
    if (undecided === 0 || !this.context.isOn('not-checked')) return findings;
    const message = `the search used up its budget, and left ${plural(undecided, 'fault')} undecided`;
    return [
      ...findings,
      [{ rule: 'not-checked', severity: 'note', certain: false, phase: 'run', path: ROOT, message }],
    ];
  }

  /** A witness that comes with an excuse does not count, so the other sites must still be searched. */
  private isShown(proposal: Proposal): boolean {
    const verdict = this.verdicts.get(proposal);
    return verdict?.witness !== undefined && verdict.excuse === undefined;
  }

  /** Lists the sites that are left to search. Those in a method that has proved hard, or in a copy of it, come last. */
  private openIn(queue: readonly Proposal[]): Proposal[] {
    const shown = queue.find((each) => this.isShown(each));
    const open = (shown ? [shown] : queue).filter(
      (each) => needsRun(each) && !this.verdicts.get(each)?.isFinal,
    );
    const methodName = ({ site }: Proposal) => site && lastName(site.path);
    const hard = new Set(open.filter((each) => this.verdicts.has(each)).map(methodName));
    return open.sort((a, b) => Number(hard.has(methodName(a))) - Number(hard.has(methodName(b))));
  }

  /** Tries the sites of one cause until one is shown, or its share of the work is spent. */
  private *searchGroup(queue: readonly Proposal[], share: number): Steps<void> {
    // Most witnesses take a few loads, and a search that is cut short before them is wasted.
    const portion = share && Math.max(share * MAX_WORK, this.size * COSTS.loads * MIN_LOADS);
    const limit = Math.min(this.work + portion, MAX_WORK);
    // A fault that has no error code, and that a run has already shown, is searched only in the first round.
    const due = this.openIn(queue).filter((each) =>
      share === 0 ? this.runOf(each) : (each.code ?? !each.run),
    );
    for (const proposal of due.slice(0, SITES_PER_ROUND)) {
      if (this.work >= (share === 0 ? MAX_WORK : limit)) return;
      yield* pause();
      this.verdicts.set(proposal, yield* this.search(proposal, limit));
      if (this.isShown(proposal)) return;
    }
  }

  /** The check's own boot was a fresh one, so it is the witness of its faults. */
  private judgeUnsearched(proposal: Proposal, missing: readonly Proposal[]): void {
    const { diagnostic, severity } = proposal;
    const obstacle = needsRun(proposal) && !this.runOf(proposal) && obstacleOf(proposal, missing);
    if (obstacle && !diagnostic) {
      this.verdicts.set(proposal, {
        excuse: `the method fails before that, on ${obstacle.path}`,
        isFinal: true,
      });
      return;
    }
    const excuse = isFromOddValue(proposal, this.context) ? ODD_VALUE : undefined;
    if (excuse) this.verdicts.set(proposal, { excuse, isFinal: true });
    if (!diagnostic) return;
    const flags = [...this.flagsFor(proposal), ...(this.context.machine.hasGuessed ? ['--guess'] : [])];
    // The check's copy has fewer steps than `eval` would give it.
    if (diagnostic.code === 'AE_LIMIT') flags.push('--limit', `steps=${this.context.kernel.limits.steps}`);
    const witness = { args: [...flags, '--verbose', '-e', '\\_REV'], values: [], calls: [] };
    const certain = !isInDoubt(diagnostic) && severity !== 'note';
    this.verdicts.set(proposal, { witness, certain, excuse: certain ? undefined : excuse, isFinal: true });
  }

  /** Puts first the sites that are the likeliest to be certain. */
  private inOrder(group: readonly Proposal[]): Proposal[] {
    const rank = (proposal: Proposal) => {
      const run = this.runOf(proposal);
      return run ? -1 / (1 + run.dependsOn.length) : proposal.dependsOn.length;
    };
    return group.toSorted((a, b) => rank(a) - rank(b));
  }

  private runOf(proposal: Proposal): CheckRun | undefined {
    const runs = proposal.site && this.failed.get(siteKey(proposal.site));
    return (
      proposal.run ??
      runs?.find((run) => !proposal.statement || failuresOf(run).some((each) => isFailureOf(proposal, each)))
    );
  }

  /** Looks for any run that shows the fault, and then for one that Linux would make. */
  private *search(proposal: Proposal, limit: number): Steps<Verdict> {
    const sites = this.searcherFor(proposal);
    // The search has a program of its own if AML can load a table with a vendor's signature.
    const statement =
      proposal.statement && sites.program.statementAt(this.context.program.siteOf(proposal.statement));
    const goal = { met: goalOf(proposal), isSpent: () => this.work >= limit, anyUuid: true };
    const run = this.runOf(proposal);
    let loose: Answer | undefined = this.verdicts.get(proposal)?.loose;
    if (!loose && run) loose = yield* sites.findFrom([{ path: run.path, args: run.form }], goal);
    if (!loose && statement) {
      const answer = yield* sites.find(statement, goal);
      if (answer.isTried) loose = answer;
    }
    if (!loose) return { excuse: 'no predefined method leads here', isFinal: true };
    if (!('witness' in loose))
      return { isImpossible: loose.outcome === 'impossible', isFinal: loose.doubt !== 'budget' };
    const verdict = this.verdictOf(proposal, loose);
    if (!goal.met(loose.run, 'calls')) return verdict;

    const calls = loose.run.calls.map(({ call, args }) => ({
      path: call.path,
      args: args.map((value, index) => ({ ...call.args?.[index], value })),
    }));
    const strict = { ...goal, present: true, usualCalls: true };
    let usual = yield* sites.findFrom(calls, { ...strict, settings: loose.settings });
    if (!('witness' in usual) && !usual.doubt && statement) usual = yield* sites.find(statement, strict);
    if ('witness' in usual) {
      const final = this.verdictOf(proposal, usual);
      return { ...final, certain: final.certain && verdict.certain };
    }
    const excuse = usual.doubt ? verdict.excuse : NOT_MET;
    return { ...verdict, loose, excuse, certain: false, isFinal: usual.doubt !== 'budget' };
  }

  private verdictOf(proposal: Proposal, shown: Shown): Verdict {
    const { context } = this;
    const { run, witness } = shown;
    const { dependsOn, isOpen } = assumptionsOf(proposal, shown, context);
    const flags = [
      this.flagsFor(proposal),
      run.hasGuessed ? '--guess' : [],
      context.machine.hasLoadedMore ? '--load-dynamic' : [],
      // Without this, only the first few faults of a boot are printed.
      goalOf(proposal)(run, 'calls') ? [] : '--verbose',
    ].flat();
    return {
      witness: { ...witness, args: [...flags, ...witness.args] },
      dependsOn,
      certain: dependsOn.length === 0 && !isOpen,
      excuse: isFromOddValue(proposal, context, shown) ? ODD_VALUE : undefined,
      isFinal: true,
    };
  }

  private get work(): number {
    let work = 0;
    for (const { search } of this.searchers.values()) {
      const { spent, original } = search;
      if (original.guesses.list.some(({ kind }) => kind === 'setting'))
        work += spent.guessings * GUESSING_COST;
      const kinds = Object.keys(COSTS) as (keyof typeof COSTS)[];
      work += kinds.reduce(
        (sum, kind) => sum + spent[kind] * COSTS[kind] * this.size,
        spent.steps * STEP_COST + spent.solving * SOLVING_COST,
      );
    }
    return work;
  }

  /** Whether a fault that no search has judged is a plain fact of the tables. */
  private isPlain({ rule, code, phase, statement, shows, run, dependsOn, severity }: Proposal): boolean {
    const { finder, entries } = this.context;
    if (dependsOn.length > 0 || shows || rule === 'not-checked') return false;
    if (code) return phase === 'install';
    // Only a search tells whether the device is present. Notes are not searched, so for them the run must do.
    if (run) return severity === 'note' && run.args.length === 0 && entries.before(run.path).length === 0;
    return !statement || !methodOf(statement) || finder.testsBefore(statement).length === 0;
  }

  private findingOf(proposal: Proposal): Finding[] {
    const { rule, phase, path, code, site, cause, doubt, shows } = proposal;
    const verdict = this.verdicts.get(proposal);
    if (verdict?.isImpossible) return [];
    const { witness, excuse, dependsOn = proposal.dependsOn } = verdict ?? {};
    const certain = !doubt && !excuse && (verdict ? verdict.certain === true : this.isPlain(proposal));
    const isUnshown = needsRun(proposal) && !witness && (code ?? shows) !== undefined;
    const worst = proposal.severity === 'error' && !certain ? 'warning' : proposal.severity;
    const remark = excuse ?? (isUnshown && verdict && 'no run was found that shows it');
    return [
      {
        rule,
        severity: excuse !== undefined || isUnshown ? 'note' : worst,
        certain,
        phase,
        path,
        message: [proposal.message, doubt, remark].filter(Boolean).join('; '),
        ...(code && { code }),
        ...(site && { site }),
        ...(dependsOn.length > 0 && { dependsOn }),
        ...(cause !== undefined && { cause }),
        ...(witness && { witness }),
      },
    ];
  }
}

function needsRun({ severity, code, shows, run }: Proposal): boolean {
  return severity !== 'note' && (code ?? shows ?? run) !== undefined;
}

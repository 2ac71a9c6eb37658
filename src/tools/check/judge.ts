import { methodOf } from '../../analysis/program.js';
import { append } from '../../core/collections.js';
import { formatSite } from '../../core/error.js';
import { plural } from '../../core/text.js';
import { ROOT } from '../../core/paths.js';
import { pause, type Steps } from '../../core/steps.js';
import { Acpi } from '../../machine/acpi.js';
import { isInDoubt } from '../../machine/faults/diagnostics.js';
import type { SearchBudget } from '../../machine/search/question.js';
import { Search } from '../../machine/search/search.js';
import type { Witness } from '../../machine/search/witness.js';
import { SiteSearch, type SiteGoal } from '../solve/sites.js';
import type { RuleContext } from './context.js';
import { assumptionsOf, failuresOf, goalOf, isFailureOf, isFromOddValue, type Shown } from './evidence.js';
import type { Finding } from './finding.js';
import type { Proposal } from './proposal.js';
import { byAssumptions, type CheckRun } from './runs.js';

/** Every cause gets the first round before any gets the second, so that a hard one cannot starve the others. */
const ROUNDS: readonly { readonly sites: number; readonly budget: SearchBudget }[] = [
  { sites: 1, budget: { runs: 0, boots: 0, steps: 0 } },
  { sites: 1, budget: { runs: 40, boots: 8, steps: 400_000 } },
  { sites: 4, budget: { runs: 160, boots: 16, steps: 1_000_000 } },
];

/** The work of all the searches, in units of about a microsecond on a laptop. */
const MAX_WORK = 2_500_000;

/** What is known of a proposal beyond the tables. */
interface Verdict {
  readonly witness?: Witness;
  readonly dependsOn?: readonly string[];
  readonly certain?: boolean;
  /** Set if the firmware is not to be blamed, with the reason. */
  readonly excuse?: string | undefined;
  /** Whether more search would change nothing. */
  readonly isFinal: boolean;
  readonly isImpossible?: boolean;
}

const ODD_VALUE = 'that takes a value which a real machine may never have';

/** Decides which of the proposed faults can happen, how bad they are, and which are certain. */
export class Judge {
  private readonly verdicts = new Map<Proposal, Verdict>();
  /** The runs that failed, by the site of the failure. */
  private readonly failed = new Map<string, CheckRun[]>();
  private readonly searchers = new Map<Acpi, SiteSearch>();

  constructor(
    private readonly context: RuleContext,
    runs: readonly CheckRun[],
  ) {
    for (const run of runs.toSorted(byAssumptions))
      for (const { callChain } of failuresOf(run))
        if (callChain[0]) append(this.failed, formatSite(callChain[0]), run);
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
    for (const proposal of groups.flat()) this.judgeUnsearched(proposal);
    const queues = groups.map((group) => this.inOrder(group));
    const openIn = (queue: readonly Proposal[]) =>
      queue.some((each) => this.isSettledBy(each))
        ? []
        : queue.filter((each) => needsRun(each) && !this.verdicts.get(each)?.isFinal);
    let undecided = 0;
    for (const [round, { sites, budget }] of ROUNDS.entries()) {
      for (const [done, queue] of queues.entries()) {
        onProgress(round * queues.length + done, ROUNDS.length * queues.length);
        for (const proposal of openIn(queue).slice(0, sites)) {
          // The first round only repeats what a run has shown, and a fault without a code needs no more.
          if (round === 0 ? !this.runOf(proposal) : proposal.run && !proposal.code) continue;
          if (this.isSpent()) break;
          yield* pause();
          this.verdicts.set(proposal, yield* this.search(proposal, budget));
          if (this.isSettledBy(proposal)) break;
        }
      }
    }
    if (this.isSpent()) undecided = queues.filter((queue) => openIn(queue).length > 0).length;
    const findings = groups.map((group) => group.flatMap((proposal) => this.findingOf(proposal)));
    if (undecided === 0 || !this.context.isOn('not-checked')) return findings;
    const message = `the search used up its budget, and left ${plural(undecided, 'fault')} undecided`;
    return [
      ...findings,
      [{ rule: 'not-checked', severity: 'note', certain: false, phase: 'run', path: ROOT, message }],
    ];
  }

  private isSettledBy(proposal: Proposal): boolean {
    const verdict = this.verdicts.get(proposal);
    return verdict?.witness !== undefined && verdict.isFinal;
  }

  /** The check's own boot was a fresh one, so it is the witness of its faults. */
  private judgeUnsearched(proposal: Proposal): void {
    const { diagnostic, severity } = proposal;
    const excuse = isFromOddValue(proposal, this.context) ? ODD_VALUE : undefined;
    if (!diagnostic) return void (excuse && this.verdicts.set(proposal, { excuse, isFinal: true }));
    const flags = [...this.flagsFor(proposal), ...(this.context.machine.hasGuessed ? ['--guess'] : [])];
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
    const runs = proposal.site && this.failed.get(formatSite(proposal.site));
    return (
      proposal.run ??
      runs?.find((run) => !proposal.statement || failuresOf(run).some((each) => isFailureOf(proposal, each)))
    );
  }

  /** Looks for a run as Linux would make it, and failing that for any run. */
  private *search(proposal: Proposal, budget: SearchBudget): Steps<Verdict> {
    const sites = this.searcherFor(proposal);
    const { statement } = proposal;
    const run = this.runOf(proposal);
    const find = (goal: SiteGoal) =>
      run
        ? sites.findFrom({ path: run.path, args: run.form }, goal)
        : statement && sites.find(statement, goal);
    const goal = { met: goalOf(proposal), budget, anyUuid: true };
    const strict = find({ ...goal, present: true, usualCalls: true });
    const usual = strict && (yield* strict);
    if (!usual?.isTried) return { excuse: 'no predefined method leads here', isFinal: true };
    if ('witness' in usual) return this.verdictOf(proposal, usual);
    const loose = find(goal);
    const any = loose && (yield* loose);
    if (!any || !('witness' in any))
      return { isImpossible: any?.outcome === 'impossible', isFinal: any?.outcome === 'impossible' };
    const verdict = { ...this.verdictOf(proposal, any), certain: false };
    if (usual.doubt) return verdict;
    return {
      ...verdict,
      excuse: 'Linux does not meet it, since the device is absent or an earlier call avoids it',
    };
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

  private isSpent(): boolean {
    const size = [...this.context.program.tables.values()].reduce((sum, { bytes }) => sum + bytes.length, 0);
    let work = 0;
    for (const { search } of this.searchers.values()) {
      const { runs, boots, steps, loads, replays } = search.spent;
      work += steps + (runs / 200 + boots / 20 + loads / 5 + replays / 4) * size;
    }
    return work > MAX_WORK;
  }

  /** Whether a fault that no search has judged is a plain fact of the tables. */
  private isPlain({ rule, code, phase, statement, shows, run, dependsOn }: Proposal): boolean {
    const { finder, entries } = this.context;
    if (dependsOn.length > 0 || shows || rule === 'not-checked') return false;
    if (code) return phase === 'install';
    if (run) return run.args.length === 0 && entries.before(run.path).length === 0;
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

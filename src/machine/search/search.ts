import type { Program } from '../../analysis/program.js';
import { toBytes } from '../../core/bytes.js';
import { pause, type Steps } from '../../core/steps.js';
import type { Instance } from '../instance.js';
import { Frontier } from './frontier.js';
import type { Answer, Question, SearchBudget, SearchCall, SearchDoubt } from './question.js';
import { Relevance } from './relevance.js';
import { Runner, settingsIn } from './runner.js';
import { Solver } from './solver.js';
import { type Choices, type SearchInput } from './symbolic.js';
import type { Decision, SearchRun } from './trail.js';
import { describeCondition, formatArgument, makeWitness } from './witness.js';

export const DEFAULT_BUDGET: SearchBudget = { runs: 2000, boots: 80, steps: 10_000_000 };
/** The runs that are remembered for later questions. */
const MAX_KEPT_RUNS = 5000;
/** Most questions are answered in fewer runs than this, and need no analysis of the boot. */
const RUNS_BEFORE_ANALYSIS = 4;
const MAX_FAILED_REPLAYS = 4;
/** A turn that the solver finds no values for costs no run, so turns need a limit of their own. */
const TURNS_PER_RUN = 20;
/** Known runs may settle a question whose budget is spent, so they are filed anyway if that takes no more than this. */
const FREE_FILING_STEPS = 100_000;

/** `done` and `total` count runs. The search mostly ends long before `total`. */
export interface SearchProgress {
  readonly done: number;
  readonly total: number;
}

/** One question, while it is being worked on. */
interface Inquiry {
  readonly question: Question;
  readonly relevance: Relevance;
  /** The runs of these calls, by their choices. */
  readonly runs: Map<string, SearchRun>;
  readonly onProgress: ((progress: SearchProgress) => unknown) | undefined;
}

/** Looks for inputs under which a machine does a thing. Its questions share their boots and their runs. */
export class Search {
  private readonly runner: Runner;
  private readonly known = new Map<string, Map<string, SearchRun>>();
  /** The inputs that have been given values, by their keys. */
  private readonly inputs = new Map<string, SearchInput>();
  private readonly readPaths = new WeakSet<readonly Decision[]>();
  private readonly solvers = {
    found: new Solver(({ kind }) => kind !== 'constant'),
    constant: new Solver(() => true),
  };

  constructor(readonly original: Instance) {
    this.runner = new Runner(original);
  }

  /** The work of all its questions so far. */
  get spent(): Readonly<Runner['spent']> {
    return this.runner.spent;
  }

  get program(): Program {
    return this.original.kernel.programs.get().program;
  }

  *find(question: Question, onProgress?: Inquiry['onProgress']): Steps<Answer> {
    const inquiry = {
      question,
      onProgress,
      relevance: new Relevance(this.original.kernel.programs.get()),
      runs: this.runsOf(question.calls),
    };
    const answer = yield* this.explore(inquiry, 'found');
    if ('witness' in answer || !question.constants) return answer;
    const second = yield* this.explore(inquiry, 'constant');
    return 'witness' in second ? second : answer;
  }

  private *explore(inquiry: Inquiry, outcome: 'found' | 'constant'): Steps<Answer> {
    const { question, relevance, onProgress } = inquiry;
    const { hints = [] } = question;
    const { spent } = this.runner;
    const [start, budget] = [{ ...spent }, { ...DEFAULT_BUDGET, ...question.budget }];
    const runs = [
      ...new Set([this.run(inquiry, question.settings ?? new Map()), ...inquiry.runs.values()]),
    ].filter((run) => outcome === 'constant' || this.presetsOf(run).every(({ kind }) => kind === 'field'));
    const newFrontier = () => new Frontier(hints, relevance, this.solvers[outcome], spent);
    let frontier = newFrontier();
    let [added, judged, failedReplays, turns, nextAnalysis] = [
      0,
      0,
      0,
      0,
      runs.length + RUNS_BEFORE_ANALYSIS,
    ];
    const isSpent = () => this.hasSpent(budget, start) || question.isSpent?.() === true;
    const giveUp = (doubt: SearchDoubt | undefined, at = frontier.stuckAt): Answer => ({
      outcome: doubt ? 'unknown' : 'impossible',
      doubt,
      at: this.obstacle(question, runs, at),
    });

    for (;;) {
      for (const run of runs.slice(judged)) {
        if (!meets(question, run)) continue;
        const answer = yield* this.confirm(inquiry, run, frontier);
        if (answer) return answer;
        if (++failedReplays === MAX_FAILED_REPLAYS) return giveUp('replay');
      }
      const before = spent.steps;
      for (const run of runs.slice(added)) {
        if (spent.steps - before > FREE_FILING_STEPS && isSpent()) return giveUp('budget');
        frontier.add(run);
      }
      added = judged = runs.length;
      const turn = runs.length < nextAnalysis ? frontier.next() : undefined;
      if (!turn) {
        const wasDue = runs.length >= nextAnalysis;
        nextAnalysis = 2 * runs.length + RUNS_BEFORE_ANALYSIS;
        spent.analyses++;
        if (relevance.widen(runs, hints)) [frontier, added] = [newFrontier(), 0];
        else if (!wasDue) break;
        continue;
      }
      if (isSpent() || ++turns > budget.runs * TURNS_PER_RUN) return giveUp('budget', turn.decision);
      onProgress?.({ done: spent.runs - start.runs, total: budget.runs });
      yield* pause();
      spent.turns++;
      const choices = frontier.choicesTowards(turn);
      spent.solving = this.solvers.found.work + this.solvers.constant.work;
      for (const input of choices ? this.newInputsOf(turn.path) : []) this.inputs.set(input.key, input);
      const run = choices && this.run(inquiry, choices);
      if (run && !runs.includes(run)) runs.push(run);
    }
    const doubts = runs.flatMap((run) => run.own.doubt ?? []);
    if (runs.some((run) => run.own.isMistyped && run.isComplete && (question.goal?.(run) ?? true)))
      doubts.push('lost');
    if (failedReplays > 0) return giveUp(doubts.includes('host') ? 'host' : 'replay');
    return giveUp(doubts[0] ?? (frontier.stuckAt || !relevance.isComplete ? 'lost' : undefined));
  }

  private hasSpent(budget: SearchBudget, start: Runner['spent']): boolean {
    const { spent } = this;
    return (
      spent.solving - start.solving >= budget.steps ||
      (['runs', 'boots', 'steps'] as const).some((unit) => spent[unit] - start[unit] >= budget[unit])
    );
  }

  /** All the turns of a run share its path, which is read only for the first. */
  private newInputsOf(path: readonly Decision[]): SearchInput[] {
    if (this.readPaths.has(path)) return [];
    this.readPaths.add(path);
    return path.flatMap(({ test }) => test.inputs);
  }

  /** Drops each choice that the goal does not need, as far as a budget of its own lasts, and replays the rest. */
  private *confirm(inquiry: Inquiry, found: SearchRun, frontier: Frontier): Steps<Answer | undefined> {
    const { question } = inquiry;
    const start = { ...this.spent };
    let run = found;
    for (let size = Infinity; run.choices.size < size;) {
      ({ size } = run.choices);
      for (const key of [...run.choices.keys()]) {
        if (this.hasSpent(DEFAULT_BUDGET, start)) break;
        yield* pause();
        const shorter = this.run(inquiry, new Map([...run.choices].filter(([other]) => other !== key)));
        if (meets(question, shorter)) run = shorter;
      }
    }
    if (run.own.doubt === 'host') return undefined;
    const presets = this.presetsOf(run);
    const replay = this.runner.replay(question.calls, run.choices, presets);
    if (!meets(question, replay)) return undefined;
    const decisions = frontier.pathOf(run);
    return {
      outcome: presets.some(({ kind }) => kind === 'constant') ? 'constant' : 'found',
      witness: makeWitness(this.program, presets, replay, decisions),
      run: replay,
      decisions,
      settings: settingsIn(run.choices),
    };
  }

  private presetsOf({ choices }: SearchRun) {
    return Array.from(settingsIn(choices), ([path, value]) => {
      const { kind = 'field', bits = 0 } = this.inputs.get(path) ?? {};
      const isWide = value >> BigInt(this.original.kernel.interpreter.integers.bits) > 0n;
      return {
        path,
        kind: kind === 'constant' ? kind : ('field' as const),
        value: isWide ? toBytes(value, Math.ceil(bits / 8)) : value,
      };
    });
  }

  private run({ question, runs }: Inquiry, choices: Choices): SearchRun {
    const key = Array.from(choices, ([name, value]) => `${name}=${value}`)
      .sort()
      .join();
    const run = runs.get(key) ?? this.runner.run(question.calls, choices);
    runs.set(key, run);
    return run;
  }

  private runsOf(calls: readonly SearchCall[]): Map<string, SearchRun> {
    const key = JSON.stringify(calls, (_, value: unknown) =>
      typeof value === 'bigint' || value instanceof Uint8Array
        ? [typeof value, formatArgument(value)]
        : value,
    );
    const runs = this.known.get(key) ?? new Map<string, SearchRun>();
    if ([...this.known.values()].reduce((sum, { size }) => sum + size, 0) > MAX_KEPT_RUNS) this.known.clear();
    this.known.set(key, runs);
    return runs;
  }

  /** Names the first hint that no run has met, or else the decision at which the search stopped. */
  private obstacle({ hints = [] }: Question, runs: readonly SearchRun[], decision: Decision | undefined) {
    for (const { holds, ...site } of hints) {
      const isBlocked =
        holds !== 'fails' &&
        runs.some((run) => run.reached(site)) &&
        !runs.some((run) => run.took(site, holds));
      if (isBlocked) return describeCondition(this.program, site, holds);
    }
    return decision && describeCondition(this.program, decision.site, !decision.holds);
  }
}

function meets({ goal }: Question, run: SearchRun): boolean {
  return run.isComplete && !run.own.isMistyped && (goal?.(run) ?? true);
}

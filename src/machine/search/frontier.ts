import { siteKey } from '../../core/error.js';
import type { SearchHint } from './question.js';
import type { Relevance } from './relevance.js';
import type { Solver } from './solver.js';
import type { Choices } from './symbolic.js';
import type { Decision, SearchRun, Trail } from './trail.js';
import { TRIES_PER_RANK, TurnQueue } from './turn-queue.js';

/** The paths of the runs form a tree, whose edges are the outcomes of decisions. */
interface Fork {
  readonly next: Map<string, Fork>;
  wasRun: boolean;
  /** How often it has been put on the list, and how often values were found for it. */
  listed: number;
  solved: number;
}

/** A branch to try: an outcome of a decision that no run has had after the same earlier decisions. */
export interface Turn {
  readonly run: SearchRun;
  /** The run's decisions that matter. The one at `index` is to go the other way. */
  readonly path: readonly Decision[];
  readonly index: number;
  readonly decision: Decision;
  readonly fork: Fork;
  readonly outcome: string;
  readonly rank: number;
}

/** The ranks of a turn, the best first. Within a rank, the run that has met the most hints comes first. */
const [WANTED, SUGGESTED, OTHER, UNWANTED] = [0, 1, 2, 3];

/** A turn may take several attempts: one may only enlarge a buffer, so that the next can set its new bytes. */
const MAX_ATTEMPTS = 3;

/** The steps of code that take as long as filing a decision in the tree, and as looking at one. */
const [FILING_STEPS, LOOKING_STEPS] = [16, 1 / 4];

/** The turns that are left to try. */
export class Frontier {
  private inexact: Decision | undefined = undefined;
  private readonly taken: Turn[] = [];
  private readonly root: Fork = { next: new Map(), wasRun: true, listed: 0, solved: 0 };
  private readonly turns = new TurnQueue<Turn>(({ fork }) => fork.wasRun);
  /** Many runs share one boot, which makes thousands of decisions. */
  private readonly relevant = new Map<Trail, Decision[]>();
  /** The inputs whose constraints have proved too complex, and how many shortcuts each outcome has had. */
  private readonly tangled = new Set<string>();
  private readonly shortcuts = new Map<string, number>();
  private readonly wanted: ReadonlyMap<string, SearchHint['holds']>;

  /** Its own work is added to `spent`, since that grows with the length of the runs. */
  constructor(
    private readonly hints: readonly SearchHint[],
    private readonly relevance: Relevance,
    private readonly solver: Solver,
    private readonly spent = { steps: 0 },
  ) {
    this.wanted = new Map(hints.map((hint) => [siteKey(hint), hint.holds]));
  }

  /** A decision that the search could not make go the other way, though other inputs might. */
  get stuckAt(): Decision | undefined {
    return this.inexact ?? this.taken.find(({ fork }) => !fork.wasRun)?.decision;
  }

  /** Lists the run's decisions that bear on the question. */
  pathOf({ boot, own }: SearchRun): Decision[] {
    const matters = ({ site }: Decision) =>
      this.wanted.has(siteKey(site)) || this.relevance.sites.has(siteKey(site));
    const ofBoot = boot.flatMap((trail) => {
      if (!this.relevant.has(trail)) this.spent.steps += trail.decisions.length;
      const decisions = this.relevant.get(trail) ?? trail.decisions.filter(matters);
      this.relevant.set(trail, decisions);
      return decisions;
    });
    return [...ofBoot, ...own.decisions];
  }

  add(run: SearchRun): void {
    const decisions = this.pathOf(run);
    this.inexact ??= decisions.find(({ test }) => !test.isExact);
    const path = decisions.filter(({ test }) => test.inputs.some(this.solver.isFree));
    this.spent.steps += decisions.length * LOOKING_STEPS + path.length * FILING_STEPS;
    const met = this.hints.filter((hint) =>
      hint.holds === 'fails' ? run.reached(hint) : run.took(hint, hint.holds),
    );
    const progress = met.length + run.calls.filter(({ call }) => call.expects).length;
    // An argument of the wrong type ends the call, and only another type gets past that.
    const end = run.calls.at(-1)?.error?.callChain[0];
    const cases = path.filter(({ kind, site }) => kind === 'case' && end && siteKey(site) === siteKey(end));
    const misfit = cases.some(({ holds }) => holds) ? undefined : cases[0];
    const rounds = new Map<string, number>();
    let at = this.root;
    for (const [index, decision] of path.entries()) {
      const [taken, outcome] = [outcomeOf(decision, decision.holds), outcomeOf(decision, !decision.holds)];
      const fork = forkAfter(at, outcome);
      const isNew = !fork.wasRun && fork.listed === fork.solved && fork.listed < MAX_ATTEMPTS;
      if (isNew) fork.listed++;
      // The first round of a loop is the likeliest to matter, and the cheapest to run to.
      const round = rounds.get(outcome) ?? 0;
      rounds.set(outcome, round + 1);
      if (isNew)
        this.turns.add({
          run,
          path,
          index,
          decision,
          fork,
          outcome,
          rank:
            (decision === misfit ? WANTED : this.rankOf(decision)) +
            1 / (2 + progress) +
            round / TRIES_PER_RANK,
        });
      at = forkAfter(at, taken);
      if (!at.wasRun) this.turns.countRun(taken);
      at.wasRun = true;
    }
  }

  /** Takes the most promising turn. */
  next(): Turn | undefined {
    this.spent.steps += this.turns.width * LOOKING_STEPS;
    return this.turns.take();
  }

  /** Gives the choices that take the turn, if there are any. */
  choicesFor(turn: Turn): Choices | undefined {
    const { run, path, index, decision, outcome, fork } = turn;
    this.spent.steps += index * LOOKING_STEPS;
    const changes = this.solver.givenUp.has(decision)
      ? 'too complex'
      : this.solver.solve({ test: decision.test, holds: !decision.holds }, path.slice(0, index));
    if (changes === 'too complex') {
      this.solver.givenUp.add(decision);
      this.inexact ??= decision;
      for (const { key } of decision.test.inputs) this.tangled.add(key);
    }
    if (typeof changes === 'string') return undefined;
    this.turns.countTry(outcome);
    fork.solved++;
    this.taken.push(turn);
    return new Map([...run.choices, ...changes]);
  }

  /**
   * Like `choicesFor`, but where the earlier decisions rule out a wanted turn, or are too complex, it lets go of
   * those that may not matter. A loop that has compared a UUID with each of a list is such a case.
   */
  choicesTowards(turn: Turn): Choices | undefined {
    const { run, path, index, decision, outcome } = turn;
    const { test, holds } = decision;
    const isTangled = () => test.inputs.some(({ key }) => this.tangled.has(key));
    const exact = isTangled() ? undefined : this.choicesFor(turn);
    if (exact || !(isTangled() || this.rankOf(decision) === WANTED)) return exact;
    const count = this.shortcuts.get(outcome) ?? 0;
    if (count === MAX_ATTEMPTS) return undefined;
    this.shortcuts.set(outcome, count + 1);
    this.spent.steps += index;
    const keys = new Set(test.inputs.map(({ key }) => key));
    const mustStay = (earlier: Decision) =>
      this.rankOf(earlier) === UNWANTED && earlier.test.inputs.every(({ key }) => keys.has(key));
    const changes = this.solver.solve({ test, holds: !holds }, path.slice(0, index).filter(mustStay));
    return typeof changes === 'string' ? undefined : new Map([...run.choices, ...changes]);
  }

  private rankOf({ kind, site, holds }: Decision): number {
    const key = siteKey(site);
    const hint = this.wanted.get(key);
    if (kind === 'goal') return holds ? UNWANTED : WANTED;
    if (kind === 'check') return holds === (hint === 'fails') ? WANTED : UNWANTED;
    if (kind === 'case') return hint === undefined || holds ? OTHER : SUGGESTED;
    if (typeof hint === 'boolean') return hint === holds ? UNWANTED : WANTED;
    return this.relevance.sites.get(key) === !holds ? SUGGESTED : OTHER;
  }
}

function outcomeOf({ site, kind }: Decision, holds: boolean): string {
  return `${siteKey(site)} ${kind} ${holds}`;
}

function forkAfter({ next }: Fork, outcome: string): Fork {
  const fork = next.get(outcome) ?? { next: new Map(), wasRun: false, listed: 0, solved: 0 };
  next.set(outcome, fork);
  return fork;
}

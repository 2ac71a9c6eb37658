/** An outcome that has been tried this often counts as a rank worse, so that no loop can use up the budget. */
export const TRIES_PER_RANK = 4;

interface Ranked {
  readonly outcome: string;
  /** The lower, the better. */
  readonly rank: number;
}

interface QueuedTurn<T> {
  readonly turn: T;
  readonly order: number;
}

/** The turns of one outcome, the best last. A try makes them all worse alike, so their order stays. */
interface OutcomeTurns<T> {
  readonly queued: QueuedTurn<T>[];
  tries: number;
}

/** Orders turns by their ranks and tries. A loop gives any number of turns, but only a few outcomes. */
export class TurnQueue<T extends Ranked> {
  private readonly outcomes = new Map<string, OutcomeTurns<T>>();
  private added = 0;

  constructor(private readonly isStale: (turn: T) => boolean) {}

  /** How many outcomes `take` compares. */
  get width(): number {
    return this.outcomes.size;
  }

  add(turn: T): void {
    const { queued } = this.of(turn.outcome);
    let [low, high] = [0, queued.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((queued[middle]?.turn.rank ?? 0) >= turn.rank) low = middle + 1;
      else high = middle;
    }
    queued.splice(low, 0, { turn, order: this.added++ });
  }

  countTry(outcome: string): void {
    this.of(outcome).tries++;
  }

  /** A run that has had the outcome counts as its first try. */
  countRun(outcome: string): void {
    this.of(outcome).tries ||= 1;
  }

  /** Takes the best turn. Among equals that is the latest, so the search goes deep first. */
  take(): T | undefined {
    let best: QueuedTurn<T>[] | undefined;
    let [lowest, latest] = [Infinity, -1];
    for (const { queued, tries } of this.outcomes.values()) {
      let last = queued.at(-1);
      for (; last && this.isStale(last.turn); last = queued.at(-1)) queued.pop();
      if (!last) continue;
      const cost = last.turn.rank + tries / TRIES_PER_RANK;
      if (cost < lowest || (cost === lowest && last.order > latest))
        [best, lowest, latest] = [queued, cost, last.order];
    }
    return best?.pop()?.turn;
  }

  private of(outcome: string): OutcomeTurns<T> {
    let turns = this.outcomes.get(outcome);
    if (!turns) this.outcomes.set(outcome, (turns = { queued: [], tries: 0 }));
    return turns;
  }
}

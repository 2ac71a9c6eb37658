import type { AmlError, CallSite } from '../../core/error.js';
import type { Frame } from '../../interpreter/frame.js';
import type { JudgedRun, MadeCall, StatementSite } from './question.js';
import type { Constraint } from './solver.js';
import type { Choices } from './symbolic.js';

/** A place where a run went one way, and other inputs might send it another. */
export interface Decision extends Constraint {
  /**
   * - `branch`: an `If` or `While`.
   * - `check`: what an operator needs in order not to fail.
   * - `case`: which element was taken, whether a call was made, and the like.
   * - `goal`: whether a call gave what was expected.
   */
  readonly kind: 'branch' | 'check' | 'case' | 'goal';
  readonly site: CallSite;
}

const [REACHED, TAKEN, LEFT] = [1, 2, 4];

/** What happened in one stage of a run: the load, the start of the devices, or the calls. */
export class Trail {
  readonly decisions: Decision[] = [];
  readonly faults: Pick<AmlError, 'code' | 'path' | 'callChain'>[] = [];
  /** The paths of the methods that ran. */
  readonly methods = new Set<string>();
  /** The paths that the calls used or looked for. Those of fields that served as inputs give `false`. */
  readonly names = new Map<string, boolean>();
  /** Set if the run lacks the host's functions, cut a loop short or read the time. */
  doubt: 'host' | 'lost' | undefined = undefined;
  /**
   * Set if a free argument is an Integer where the code wants another type. Such a run may work, but is not reported.
   */
  isMistyped = false;
  private readonly marks = new Map<string, Map<number, number>>();

  /** Notes the frame's statement, or with `taken` its outcome. */
  mark({ code: { source }, current: { statement } }: Frame, taken?: boolean): void {
    let marks = this.marks.get(source.label);
    if (!marks) this.marks.set(source.label, (marks = new Map<number, number>()));
    marks.set(statement.offset, (marks.get(statement.offset) ?? 0) | markFor(taken));
  }

  has({ table, offset }: StatementSite, taken?: boolean): boolean {
    return ((this.marks.get(table)?.get(offset) ?? 0) & markFor(taken)) !== 0;
  }
}

function markFor(taken: boolean | undefined): number {
  return taken === undefined ? REACHED : taken ? TAKEN : LEFT;
}

/** A boot and some calls, with one choice of the inputs. It holds nothing of the machine. */
export class SearchRun implements JudgedRun {
  readonly calls: MadeCall[] = [];
  /** Whether each call gave what was expected. */
  isComplete = false;
  hasGuessed = false;

  constructor(
    readonly choices: Choices,
    readonly boot: readonly Trail[],
    readonly own: Trail,
  ) {}

  trails(during?: 'calls'): Trail[] {
    return during ? [this.own] : [...this.boot, this.own];
  }

  reached(site: StatementSite, during?: 'calls'): boolean {
    return this.trails(during).some((trail) => trail.has(site));
  }

  took(site: StatementSite, holds: boolean, during?: 'calls'): boolean {
    return this.trails(during).some((trail) => trail.has(site, holds));
  }

  faults(during?: 'calls'): Trail['faults'] {
    return this.trails(during).flatMap(({ faults }) => faults);
  }
}

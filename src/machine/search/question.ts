import type { AmlError, CallSite } from '../../core/error.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';
import type { Choices, SearchInput } from './symbolic.js';
import type { Witness, WitnessCondition } from './witness.js';

/** Where a statement starts. */
export type StatementSite = Pick<CallSite, 'table' | 'offset'>;

export interface SearchArgument {
  /** The argument, or for a free one the value that the search starts from. */
  readonly value: AmlArgument;
  /**
   * What the search may change: the value, also the size, or also the type. The elements of a free package may
   * always take any type.
   */
  readonly free?: 'value' | 'size' | 'type' | undefined;
  /** The only values that a free Integer may have. */
  readonly among?: readonly bigint[] | undefined;
}

export interface SearchCall {
  readonly path: string;
  readonly args?: readonly SearchArgument[] | undefined;
  /** The search may leave the call out, and does so unless it helps. */
  readonly optional?: boolean | undefined;
  /**
   * The run ends here, and misses its goal, unless this is so. With `'exists'` the object is not evaluated.
   * `statusBits` wants one of those bits from a `_STA`, which passes if it is missing.
   */
  readonly expects?: 'exists' | { readonly value: AmlArgument } | { readonly statusBits: bigint } | undefined;
}

/** An outcome that leads towards the goal: that of an `If` or `While`, or that an operator in the statement fails. */
export interface SearchHint extends StatementSite {
  readonly holds: boolean | 'fails';
}

export interface Question {
  /** What is evaluated after the boot, in this order. A call that fails does not stop those after it. */
  readonly calls: readonly SearchCall[];
  /** Judges a run whose calls all gave what was expected. Without it, any such run will do. */
  readonly goal?: ((run: JudgedRun) => boolean) | undefined;
  /** The search follows these first. They also name the conditions of the boot that matter. */
  readonly hints?: readonly SearchHint[] | undefined;
  /** Whether to try other values of `Name` objects, once all else has failed. */
  readonly constants?: boolean | undefined;
  readonly budget?: Partial<SearchBudget> | undefined;
  /** Ends the search before its budget does, for a caller that has one budget for many questions. */
  readonly isSpent?: (() => boolean) | undefined;
  /** The fields of an earlier witness of the same search, which are tried first. */
  readonly settings?: Choices | undefined;
}

/** The work that a question may take. What earlier questions have done already is free. */
export interface SearchBudget {
  readonly runs: number;
  /** The runs that cannot start from a saved boot, which take far longer than the others. */
  readonly boots: number;
  /** The steps of all code but that of the loads. The search's own work on the runs counts as steps too. */
  readonly steps: number;
}

export interface MadeCall {
  readonly call: SearchCall;
  /** Its place among the question's calls. */
  readonly index: number;
  readonly args: readonly AmlArgument[];
  readonly result?: AmlValue | undefined;
  readonly error?: AmlError | undefined;
}

/** What a goal sees of a run. With `'calls'`, what happened in the boot does not count. */
export interface JudgedRun {
  readonly calls: readonly MadeCall[];
  /** Whether the option `guess` made a difference. */
  readonly hasGuessed: boolean;
  reached(site: StatementSite, during?: 'calls'): boolean;
  took(site: StatementSite, holds: boolean, during?: 'calls'): boolean;
  /** The diagnostics, and the errors that ended calls. */
  faults(during?: 'calls'): readonly Pick<AmlError, 'code' | 'path' | 'callChain'>[];
}

/** A test or an operator's check, with its outcome and the inputs that went into it. */
export interface SearchDecision {
  readonly kind: 'branch' | 'check' | 'case' | 'goal';
  readonly site: CallSite;
  readonly holds: boolean;
  readonly test: { readonly inputs: readonly SearchInput[] };
}

export type Answer =
  | {
      readonly outcome: 'found' | 'constant';
      readonly witness: Witness;
      /** The replay. */
      readonly run: JudgedRun;
      /** The places on its way at which an input decided. */
      readonly decisions: readonly SearchDecision[];
      readonly settings: Choices;
    }
  | {
      /** `'impossible'` holds for these calls only. */
      readonly outcome: 'impossible' | 'unknown';
      /** Why the search could not try every path. */
      readonly doubt?: SearchDoubt | undefined;
      /** The condition that it gave up at, or that could not be met. */
      readonly at?: WitnessCondition | undefined;
    };

/** The budget ran out, a value was lost track of, the host's own functions take part, or a replay differed. */
export type SearchDoubt = 'budget' | 'lost' | 'host' | 'replay';

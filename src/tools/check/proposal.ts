import type { Statement } from '../../analysis/statements.js';
import type { CallSite, Diagnostic, Phase } from '../../core/error.js';
import type { StatusCode } from '../../core/status.js';
import type { SiteGoal } from '../solve/sites.js';
import type { Severity } from './finding.js';
import type { CheckedMachine } from './machine.js';
import type { CheckRun } from './runs.js';

/** What a rule says of a fault. Whether it can happen, and whether it is certain, is for the `Judge` to say. */
export interface RuleFault {
  readonly path: string;
  /** A clause that can be read without the rule's name, with no full stop. */
  readonly message: string;
  /** A fault with a code needs a witness, or else it is a note. */
  readonly code?: StatusCode | undefined;
  /** The statement that must run for the fault to happen. */
  readonly statement?: Statement | undefined;
  /** The default is the place of `diagnostic` or `statement`, or else of the declaration of `path`. */
  readonly site?: CallSite | undefined;
  /** The fault of the boot that showed it. */
  readonly diagnostic?: Diagnostic | undefined;
  /** The run that showed it. */
  readonly run?: CheckRun | undefined;
  /** The copy on which it happens, if that is not the context's own. */
  readonly machine?: CheckedMachine | undefined;
  /** Tells whether a run shows it. The default is a failure with `code` at `site`, or else the result of `run`. */
  readonly shows?: SiteGoal['met'] | undefined;
  /** Unknown fields that it hinges on, besides those that decide whether the statement runs. */
  readonly dependsOn?: readonly string[] | undefined;
  /** A clause on something other than a field that the input leaves open, such as a table that it may lack. */
  readonly doubt?: string | undefined;
  /** The default is that of `diagnostic`, or `'load'` for a `statement` outside any method, or else `'run'`. */
  readonly phase?: Phase | undefined;
  /** The worst that it can be. The default is the rule's. */
  readonly severity?: Severity | undefined;
  /** Heads the findings that share it, in the text. The default is the rule's summary. */
  readonly cause?: string | undefined;
}

/** A rule's fault, with the defaults filled in. */
export interface Proposal extends RuleFault {
  readonly rule: string;
  readonly phase: Phase;
  readonly severity: Severity;
  /** The unknown fields that it hinges on, as far as the tables tell. */
  readonly dependsOn: readonly string[];
}

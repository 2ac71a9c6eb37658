import type { Condition } from '../../analysis/conditions.js';
import type { CallSite } from '../../core/error.js';

/** A declaration that did not run, since its condition did not hold. */
export interface HiddenName {
  readonly path: string;
  /** Where it is declared. */
  readonly site: CallSite;
  /** What must hold for the declaration to run, as ASL. */
  readonly condition: string;
  /** The unknown fields that decide it. There are none if the tables and the values given do. */
  readonly dependsOn: readonly string[];
}

/** Why a fault happened, as far as the tables and the host's knowledge of the machine tell. */
export interface FaultCause {
  /** The unknown fields that the fault hinges on. */
  readonly dependsOn: readonly string[];
  /** Clauses for the user, each of which can stand alone. */
  readonly notes: readonly string[];
  /** Each list is one way to avoid the fault, if all its conditions are met. */
  readonly remedies: readonly (readonly Condition[])[];
  readonly hidden: readonly HiddenName[];
  /** Whether a limit ended the search for the cause, so that the fault may hinge on more. */
  readonly isUnknown: boolean;
}

/** Real firmware declares a name a few times at most. What further declarations would show is unknown. */
export const MAX_DECLARATIONS = 32;

export const NO_CAUSE: FaultCause = { dependsOn: [], notes: [], remedies: [], hidden: [], isUnknown: false };

export function unknownCause(reason: string): FaultCause {
  return { ...NO_CAUSE, notes: [reason], isUnknown: true };
}

export const TOO_MANY_DECLARATIONS = unknownCause('it is declared too often to look at each declaration');

export function mergeCauses(causes: readonly FaultCause[]): FaultCause {
  return {
    dependsOn: [...new Set(causes.flatMap(({ dependsOn }) => dependsOn))],
    notes: [...new Set(causes.flatMap(({ notes }) => notes))],
    remedies: causes.flatMap(({ remedies }) => remedies),
    hidden: [...new Set(causes.flatMap(({ hidden }) => hidden))],
    isUnknown: causes.some(({ isUnknown }) => isUnknown),
  };
}

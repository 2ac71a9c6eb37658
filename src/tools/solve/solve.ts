import {
  badArgument,
  checkArray,
  checkFunction,
  checkKeys,
  checkNumber,
  checkObject,
} from '../../core/arguments.js';
import { runWithOptions, type Cancellable } from '../../core/cancellation.js';
import { canonicalPath } from '../../core/name.js';
import { runSteps, type Steps } from '../../core/steps.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import type { SearchBudget } from '../../machine/search/question.js';
import { DEFAULT_BUDGET, Search, type SearchProgress } from '../../machine/search/search.js';
import type { SolveLocation } from './location.js';
import { solveExists, solveGives, solvePresent } from './objects.js';
import { solveReach } from './reach.js';
import type { Solution } from './solution.js';

/** Each goal but `reach` is judged right after the boot. */
export type SolveGoal =
  | { readonly exists: string }
  /** The device's `_STA` says that it is present, and no device above it hides it. */
  | { readonly present: string }
  /** A statement runs, during the boot or from a method that an operating system calls. */
  | { readonly reach: SolveLocation }
  | { readonly evaluate: string; readonly args?: readonly AmlArgument[]; readonly gives: AmlArgument };

export interface SolveOptions {
  /** The search gives up after so much work. */
  readonly budget?: Partial<SearchBudget> | undefined;
  readonly onProgress?: ((progress: SearchProgress) => unknown) | undefined;
}

/**
 * Finds values for the fields that a dump does not hold, under which the firmware does a thing. It works on copies
 * that are booted from the same tables, presets and known state, so the machine itself is left as it is.
 */
export function solve(acpi: Acpi, goal: SolveGoal, options: SolveOptions = {}): Solution {
  return runSteps(solving(acpi, goal, options));
}

/** Like `solve`, but a signal can stop it. */
export function solveAsync(
  acpi: Acpi,
  goal: SolveGoal,
  options: SolveOptions & Cancellable = {},
): Promise<Solution> {
  return runWithOptions(options, (others) => solving(acpi, goal, others));
}

export function solving(acpi: Acpi, goal: SolveGoal, options: SolveOptions): Steps<Solution> {
  checkAcpi(acpi);
  const search = new Search(Acpi.partsOf(acpi));
  checkSolveOptions(options);
  checkObject('the goal', goal);
  if ('exists' in goal) {
    checkKeys('the goal', goal, ['exists']);
    return solveExists(search, canonicalPath(goal.exists), options);
  }
  if ('present' in goal) {
    checkKeys('the goal', goal, ['present']);
    return solvePresent(search, canonicalPath(goal.present), options);
  }
  if ('reach' in goal) {
    checkKeys('the goal', goal, ['reach']);
    return solveReach(search, goal.reach, options);
  }
  if (!('evaluate' in goal && 'gives' in goal))
    throw badArgument('the goal', '{ exists }, { present }, { reach } or { evaluate, gives }', goal);
  checkKeys('the goal', goal, ['evaluate', 'args', 'gives']);
  const { evaluate, args = [], gives } = goal;
  checkArray('args', args);
  return solveGives(search, canonicalPath(evaluate), args, gives, options);
}

export function checkSolveOptions(options: SolveOptions): void {
  checkKeys('the options', options, ['budget', 'onProgress']);
  const { budget = {}, onProgress } = options;
  if (onProgress !== undefined) checkFunction('onProgress', onProgress);
  checkKeys('the budget', budget, Object.keys(DEFAULT_BUDGET));
  for (const [unit, amount] of Object.entries(budget))
    checkNumber(`budget.${unit}`, amount, Number.MAX_SAFE_INTEGER);
}

import type { Acpi, AmlArgument } from '../../../index.js';
import { formatArgument } from '../../../machine/search/witness.js';
import { solveAsync, type WitnessCondition } from '../../../tools/solve/index.js';
import { describeSolution } from '../../text/solutions.js';

export type PageGoal = { readonly present: string } | { readonly reach: string };

/** A call, with its arguments as the user would type them. */
export interface TypedCall {
  readonly path: string;
  readonly args: readonly string[];
}

interface Conditioned {
  readonly conditions: readonly WitnessCondition[];
}

export interface ShownSolution {
  readonly verdict: string;
  /** Set if there is a witness. */
  readonly presets: Readonly<Record<string, AmlArgument>> | undefined;
  readonly values: readonly (Conditioned & { readonly path: string; readonly value: string })[];
  readonly calls: readonly (Conditioned & TypedCall)[];
}

export async function solveForPage(acpi: Acpi, goal: PageGoal, signal: AbortSignal): Promise<ShownSolution> {
  const solution = await solveAsync(acpi, goal, { signal });
  const { values = [], calls = [] } = solution.witness ?? {};
  return {
    verdict: describeSolution(solution),
    presets: solution.witness && Object.fromEntries(values.map(({ path, value }) => [path, value])),
    values: values.map(({ path, value, conditions }) => ({ path, value: formatArgument(value), conditions })),
    calls: calls.map(({ path, args, conditions }) => ({ path, args: args.map(formatArgument), conditions })),
  };
}

import { formatSite } from '../../core/error.js';
import type { Answer, SearchDoubt } from '../../machine/search/question.js';
import type { Witness, WitnessCondition } from '../../machine/search/witness.js';

export interface Solution {
  /**
   * - `found`: the witness does it.
   * - `constant`: it takes another value of a `Name` in a table, and the witness presets that.
   * - `impossible`: no values do it.
   * - `unknown`: the search gave up.
   */
  readonly outcome: 'found' | 'constant' | 'impossible' | 'unknown';
  readonly witness?: Witness;
  /** Explains every outcome but `found`. */
  readonly reason?: string;
  /** The condition that cannot be met, or at which the search gave up. */
  readonly condition?: WitnessCondition;
}

const DOUBTS: Readonly<Record<SearchDoubt, string>> = {
  budget: 'the search used up its budget',
  lost: 'the search lost track of an unknown value',
  host: 'the code uses a script, a handler or a mock function, which the search cannot run',
  replay: 'the values that the search found did not hold after a fresh boot',
};

export function toSolution(answer: Answer): Solution {
  if ('witness' in answer) {
    const { outcome, witness } = answer;
    const names = witness.values.filter(({ kind }) => kind === 'constant').map(({ path }) => path);
    const reason = `it takes another value of ${names.join(' and ')}, which the tables declare as a constant`;
    return { outcome, witness, ...(outcome === 'constant' && { reason }) };
  }
  const { outcome, doubt, at: condition } = answer;
  const place = condition && `${condition.text} (${formatSite(condition.site)})`;
  const reason = doubt
    ? DOUBTS[doubt] + (place ? `, at ${place}` : '')
    : place
      ? `no values of the unknown fields meet ${place}`
      : 'every path was tried, and no values of the unknown fields meet the goal';
  return { outcome, reason, ...(condition && { condition }) };
}

import { toInt } from '../core/integer.js';
import { INTEGERS_64 } from '../interpreter/values/integers.js';
import type { Term } from '../parser/term.js';
import { evaluate } from './evaluate.js';

/** Real predicates are a few levels deep. What lies deeper counts as not known. */
const MAX_DEPTH = 16;

/** Gives the value of a name, or `undefined` if only a run could tell. */
export type ValueOf = (name: Term) => bigint | undefined;

/**
 * Counts the tests within a predicate that must change for it to have the outcome `holds`. A test whose value is
 * not known counts as met, so 0 means that the outcome is possible.
 */
export function distanceTo(predicate: Term, holds: boolean, valueOf: ValueOf, depth = 0): number {
  const { name } = predicate.opcode;
  if (depth > MAX_DEPTH) return 0;
  const inner = (index: number, wanted: boolean) =>
    distanceTo(predicate.operand(index), wanted, valueOf, depth + 1);
  if (name === 'LNot') return inner(0, !holds);
  if (name === 'LAnd' || name === 'LOr') {
    const [left, right] = [inner(0, holds), inner(1, holds)];
    return (name === 'LAnd') === holds ? left + right : Math.min(left, right);
  }
  const value = evaluate(predicate, INTEGERS_64, (term) => {
    const known = valueOf(term);
    return known === undefined ? undefined : toInt(known);
  });
  return value === undefined || (value !== 0) === holds ? 0 : 1;
}

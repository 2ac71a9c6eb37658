// Works out the values that follow from the tables alone, with the interpreter's own arithmetic.
import type { Int } from '../core/integer.js';
import { ARITHMETIC, type IntegerOperator } from '../interpreter/operators/arithmetic.js';
import type { Integers } from '../interpreter/values/integers.js';
import type { Term } from '../parser/term.js';
import type { NameEntry } from './names.js';
import type { Statement } from './statement.js';
import { integerOf, termsOf } from './terms.js';

/** Whether something holds. It is `undefined` when the tables alone do not tell. */
export type Truth = boolean | undefined;

/** Gives what is known of a term beyond its operands, such as the value of a name or of a `CondRefOf`. */
export type Facts = (term: Term, scope: NameEntry) => Int | Truth;

const COMPUTATIONS = new Map<string, IntegerOperator['compute']>(
  Object.entries(ARITHMETIC).flatMap(([name, operator]) =>
    'compute' in operator ? [[name, operator.compute]] : [],
  ),
);

export function and(a: Truth, b: Truth): Truth {
  return a === false || b === false ? false : a && b;
}

export function not(a: Truth): Truth {
  return a === undefined ? undefined : !a;
}

/** Gives the Integer that a term stands for, or `undefined` if only a run could tell. */
export function evaluate(
  root: Term,
  integers: Integers,
  given?: (term: Term) => Int | Truth,
): Int | undefined {
  // Operands come before their operator, so a stack serves, and deep nesting needs no recursion.
  const stack: (Int | undefined)[] = [];
  for (const term of termsOf(root)) {
    const [a, b] = stack.splice(stack.length - term.operands.length);
    const value = given?.(term) ?? compute(term, a, b, integers);
    stack.push(typeof value === 'boolean' ? integers.boolean(value) : value);
  }
  return stack[0];
}

/** Gives the outcome of an `If` or a `While`. */
export function truthOf({ root, scope }: Statement, integers: Integers, facts?: Facts): Truth {
  return toTruth(evaluate(root.operand(0), integers, (term) => facts?.(term, scope)));
}

function compute(term: Term, a: Int | undefined, b: Int | undefined, integers: Integers): Int | Truth {
  const { name } = term.opcode;
  const constant = integerOf(term);
  if (constant !== undefined) return integers.cut(constant);
  // One operand is enough to decide these.
  if (name === 'LNot') return not(toTruth(a));
  if (name === 'LAnd') return and(toTruth(a), toTruth(b));
  if (name === 'LOr') return not(and(not(toTruth(a)), not(toTruth(b))));
  if (name === 'And' && (a === 0 || b === 0)) return 0;

  if (a === undefined) return undefined;
  if (term.operands[1]?.role === 'target') return COMPUTATIONS.get(name)?.(a, 0, integers);
  if (b === undefined || (b === 0 && (name === 'Divide' || name === 'Mod'))) return undefined;
  if (name === 'LEqual') return a === b;
  if (name === 'LLess') return a < b;
  if (name === 'LGreater') return a > b;
  return COMPUTATIONS.get(name)?.(a, b, integers);
}

function toTruth(value: Int | undefined): Truth {
  return value === undefined ? undefined : value !== 0;
}

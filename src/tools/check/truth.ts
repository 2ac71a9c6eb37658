import type { NameEntry } from '../../analysis/names.js';
import type { Statement } from '../../analysis/statements.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';

/** Whether something holds. It is `undefined` when the tables alone do not tell. */
export type Truth = boolean | undefined;

/** What is known of the names in an expression. */
export interface Facts {
  exists(name: Term, scope: NameEntry): Truth;
  /** Gives the value of a name or a call, if it is always the same. */
  valueOf(term: Term, scope: NameEntry): bigint | undefined;
}

export const NO_FACTS: Facts = { exists: () => undefined, valueOf: () => undefined };

/** Stands for `Ones`, whose width depends on the DSDT. */
export const TRUE = -1n;

export function and(a: Truth, b: Truth): Truth {
  return a === false || b === false ? false : a && b;
}

export function not(a: Truth): Truth {
  return a === undefined ? undefined : !a;
}

export function integerOf(term: Term): bigint | undefined {
  if (term.opcode === OPCODES.Ones) return TRUE;
  return term.opcode.kind === 'constant' ? BigInt((term.operands[0] ?? term).value) : undefined;
}

/** Evaluates the predicate of an `If` or a `While`, as far as it is made of constants and known names. */
export function truthOf({ root, terms, scope }: Statement, facts: Facts): Truth {
  const values = new Map<Term | undefined, bigint | undefined>();
  for (const term of terms) {
    const [a, b] = [values.get(term.operands[0]), values.get(term.operands[1])];
    values.set(term, evaluate(term, a, b, scope, facts));
  }
  return toTruth(values.get(root.operand(0)));
}

function evaluate(
  term: Term,
  a: bigint | undefined,
  b: bigint | undefined,
  scope: NameEntry,
  facts: Facts,
): bigint | undefined {
  const areKnown = a !== undefined && b !== undefined;
  // `Ones` may also be spelt as a number.
  const areComparable = areKnown && (a === b || (a !== TRUE && b !== TRUE) || a * b > -0xffffffffn);
  switch (term.opcode.name) {
    case 'NamePath':
      return term.role === 'term' ? facts.valueOf(term, scope) : undefined;
    case 'Call':
      return facts.valueOf(term, scope);
    case 'CondRefOf':
      return term.operand(0).opcode === OPCODES.NamePath
        ? toInteger(facts.exists(term.operand(0), scope))
        : undefined;
    case 'LNot':
      return toInteger(not(toTruth(a)));
    case 'LAnd':
      return toInteger(and(toTruth(a), toTruth(b)));
    case 'LOr':
      return toInteger(not(and(not(toTruth(a)), not(toTruth(b)))));
    case 'LEqual':
      return areComparable ? toInteger(a === b) : undefined;
    case 'LLess':
      return areComparable ? toInteger(BigInt.asUintN(64, a) < BigInt.asUintN(64, b)) : undefined;
    case 'LGreater':
      return areComparable ? toInteger(BigInt.asUintN(64, a) > BigInt.asUintN(64, b)) : undefined;
    case 'And':
      return areKnown ? a & b : a === 0n || b === 0n ? 0n : undefined;
    case 'Or':
      return areKnown ? a | b : undefined;
    default:
      return integerOf(term);
  }
}

function toTruth(value: bigint | undefined): Truth {
  return value === undefined ? undefined : value !== 0n;
}

function toInteger(truth: Truth): bigint | undefined {
  return truth === undefined ? undefined : truth ? TRUE : 0n;
}

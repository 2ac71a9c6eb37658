import { formatSite } from '../core/error.js';
import { OPCODES } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';
import { formatExpression } from './expression.js';
import type { Program } from './program.js';
import type { Statement } from './statements.js';
import { integerOf, termsOf } from './terms.js';

const MAX_TEXT_LENGTH = 120;

/** The predicate of an `If` or `While`, and the outcome that some code needs of it. */
export interface Condition {
  readonly test: Statement;
  readonly holds: boolean;
}

/** Lists the conditions under which the statement is reached within its method or table, outermost first. */
export function conditionsOf({ parent }: Statement): Condition[] {
  const conditions: Condition[] = [];
  for (let block = parent; block && block.opcode !== OPCODES.Method; block = block.parent) {
    const { opcode } = block;
    if (opcode === OPCODES.If || opcode === OPCODES.While) conditions.push({ test: block, holds: true });
    else if (block.test) conditions.push({ test: block.test, holds: false });
  }
  return conditions.reverse();
}

export function negate({ test, holds }: Condition): Condition {
  return { test, holds: !holds };
}

/** Gives text such as `PCHS == One`, or `PCHS == One is false`. */
export function formatCondition({ test, holds }: Condition): string {
  const text = formatExpression(test.root.operand(0), test.terms);
  const short = text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}...` : text;
  return holds ? short : `${short} is false`;
}

/** Also says where the test stands. */
export function describeCondition(condition: Condition, program: Program): string {
  return `${formatCondition(condition)} (${formatSite(program.siteOf(condition.test))})`;
}

/** Joins conditions that must all be met. One that occurs twice is given once. */
export function formatConditions(conditions: readonly Condition[]): string {
  const texts = conditions.map((condition) => {
    const isChoice = conditions.length > 1 && condition.test.root.operand(0).opcode === OPCODES.LOr;
    return isChoice ? `(${formatCondition(condition)})` : formatCondition(condition);
  });
  return [...new Set(texts)].join(' and ');
}

/** Gives the same key for terms that compute the same from the same objects, however they spell them. */
export function keyOf(root: Term, { scope, bytes }: Statement): string {
  const keyOfOwn = (term: Term) => {
    const { opcode, name, operands, value, text } = term;
    if (opcode === OPCODES.NamePath) return scope.find(name).path;
    const data = opcode === OPCODES.Buffer ? bytes.subarray(term.listStart, term.end).join() : text;
    return String(integerOf(term) ?? `${opcode.name} ${operands.length} ${value} ${data}`);
  };
  const terms = termsOf(root).filter((term) => term.parent?.opcode.kind !== 'constant');
  return JSON.stringify(terms.map(keyOfOwn));
}

/** Gives the same key for each `If` or `While` with the same predicate, since firmware repeats its tests. */
export function keyOfTest(test: Statement): string {
  return keyOf(test.root.operand(0), test);
}

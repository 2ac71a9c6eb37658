import { compareBytes, readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { isInt } from '../../core/integer.js';
import { plural } from '../../core/text.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  describeType,
  isComputational,
  typeOf,
  type Computational,
} from '../../namespace/data.js';
import {
  badOperand,
  computationalOperand,
  integerOperand,
  pathOf,
  peek,
  resolvedOperand,
} from '../access/operands.js';
import { elementAt } from '../access/read.js';
import type { Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Execution } from '../execution.js';
import type { Frame } from '../frame.js';
import type { Interpreter } from '../interpreter.js';
import { asBuffer, asInteger, asText, explicitInteger } from '../values/convert.js';

/**
 * Returns a negative number, zero or a positive number. The right operand is converted to the type of the
 * left.
 */
function compare(execution: Execution, left: Computational, right: Computational): number {
  const { interpreter } = execution;
  if (isInt(left)) return order(left, asInteger(interpreter, right));
  if (left instanceof AmlString) {
    interpreter.meter.charge(COST.compareStrings(left.text.length));
    return order(left.text, asText(interpreter, right));
  }
  return compareToBuffer(interpreter, left, right);
}

function compareToBuffer(interpreter: Interpreter, { bytes }: AmlBuffer, right: Computational): number {
  interpreter.meter.charge(COST.compareBuffers(bytes.length));
  return compareBytes(bytes, asBuffer(interpreter, right).bytes);
}

function order<T>(left: T, right: T): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function comparison(holds: (order: number) => boolean): Operator {
  return (frame, { a, b }) => {
    const { dialect, integers } = frame.interpreter;
    const right = computationalOperand(frame, b);
    const left = computationalOperand(frame, a);
    if (!dialect.convertsOperands && typeOf(left) !== typeOf(right))
      throw badOperand(frame, b, describeType(left), right);
    return integers.boolean(holds(compare(frame.execution, left, right)));
  };
}

const equalInGeneral = comparison((order) => order === 0);

/** Every `_DSM` compares buffers, and two of them need no conversion in any dialect. */
const equal: Operator = (frame, instruction) => {
  const left = peek(frame, instruction.a);
  const right = peek(frame, instruction.b);
  if (!(left instanceof AmlBuffer && right instanceof AmlBuffer)) return equalInGeneral(frame, instruction);
  return frame.interpreter.integers.boolean(compareToBuffer(frame.interpreter, left, right) === 0);
};

function connective(combine: (left: boolean, right: boolean) => boolean): Operator {
  return (frame, { a, b }) => {
    const right = isTrue(frame, b);
    return frame.interpreter.integers.boolean(combine(isTrue(frame, a), right));
  };
}

/** Windows converts the operands of `LAnd` and `LOr`, unlike most others, and reads four bytes of a buffer. */
function isTrue(frame: Frame, operand: Operand): boolean {
  const { interpreter } = frame;
  if (interpreter.dialect.convertsOperands) return integerOperand(frame, operand) !== 0;
  const value = computationalOperand(frame, operand);
  return (
    (value instanceof AmlBuffer ? readUint(value.bytes, 0, 4) : explicitInteger(interpreter, value)) !== 0
  );
}

/** MTR, MEQ, MLE, MLT, MGE and MGT, given how the match object compares with the element. */
const MATCH_TESTS: readonly ((order: number) => boolean)[] = [
  () => true,
  (order) => order === 0,
  (order) => order >= 0,
  (order) => order > 0,
  (order) => order <= 0,
  (order) => order < 0,
];

const match: Operator = (frame, instruction) => {
  const { execution } = frame;
  const start = integerOperand(frame, instruction.operand(5));
  const tests = [3, 1].map((at) => ({
    code: instruction.immediate(at),
    object: computationalOperand(frame, instruction.operand(at + 1)),
  }));
  const searched = resolvedOperand(frame, instruction.a);
  if (!(searched instanceof AmlPackage)) throw badOperand(frame, instruction.a, 'a Package', searched);
  for (const { code } of tests) {
    if (!MATCH_TESTS[code]) throw new AmlError('AE_AML_OPERAND_VALUE', `${code} is not an operator of Match`);
  }
  execution.interpreter.meter.charge(COST.match);
  const count = searched.elements.length;
  if (start >= count) {
    throw new AmlError(
      'AE_AML_PACKAGE_LIMIT',
      `Match starts at ${start} in a package of ${plural(count, 'element')}`,
      { path: pathOf(frame, instruction.a) },
    );
  }

  for (let index = Number(start); index < count; index++) {
    execution.interpreter.meter.charge(COST.matchElement);
    const element = elementAt(execution, searched, index);
    if (element === undefined) continue;
    const passes = ({ code, object }: (typeof tests)[number]) => {
      if (code === 0) return true;
      if (
        !isComputational(element) ||
        (isInt(object) && element instanceof AmlBuffer && element.bytes.length === 0)
      )
        return false;
      return MATCH_TESTS[code]?.(compare(execution, object, element));
    };
    if (tests.every(passes)) return index;
  }
  return frame.interpreter.integers.ones;
};

export const LOGIC = {
  LAnd: connective((left, right) => left && right),
  LOr: connective((left, right) => left || right),
  LNot: (frame, { a }) => frame.interpreter.integers.boolean(integerOperand(frame, a) === 0),
  LEqual: equal,
  LGreater: comparison((order) => order > 0),
  LLess: comparison((order) => order < 0),
  Match: match,
} satisfies Record<string, Operator>;

import { AmlError } from '../../core/error.js';
import { describeType, isComputational, NodeReference } from '../../namespace/data.js';
import { copyValue } from '../access/copy.js';
import {
  describeOperand,
  integerOperand,
  optionalRawOperand,
  pathOf,
  peek,
  resolvedOperand,
} from '../access/operands.js';
import type { Action, Operator } from '../code/instruction.js';
import { asInteger } from '../values/convert.js';

// The parts of control flow that the dispatch loop leaves to an operator.

export const predicate: Operator = (frame, { a, opcode }) => {
  if (!frame.interpreter.dialect.convertsOperands) return integerOperand(frame, a);
  const value = resolvedOperand(frame, a);
  if (isComputational(value)) return asInteger(frame.interpreter, value);
  const reason = `${opcode.name} needs an Integer, but ${describeOperand(a)} is ${describeType(value)}`;
  throw new AmlError('AE_TYPE', reason, { path: pathOf(frame, a) });
};

export const returnedValue: Operator = (frame, { a }) => {
  const value = optionalRawOperand(frame, a);
  const copies = frame.interpreter.dialect.copiesResults && value !== undefined && !a.fresh;
  return copies ? copyValue(frame.execution, value) : value;
};

export const strayLoopExit: Operator = (_, { opcode }) => {
  throw new AmlError('AE_AML_NO_WHILE', `${opcode.name} stands outside any While`);
};

export const restoreScope: Action = (frame, { a }) => {
  const saved = peek(frame, a);
  if (saved instanceof NodeReference) frame.scope = saved.node;
};

export function postpone(start: number, end: number): Action {
  return ({ execution, scope }) => {
    (execution.postponed ??= []).push({ scope, start, end });
  };
}

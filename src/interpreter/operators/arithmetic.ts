import { AmlError } from '../../core/error.js';
import { add64, fromHalves, high32, isInt, low32, toInt, type Int } from '../../core/integer.js';
import { hex } from '../../core/text.js';
import { isReference } from '../../namespace/data.js';
import { badOperand, integerOperand, peek } from '../access/operands.js';
import { endOfChain, valueAt } from '../access/places.js';
import { store } from '../access/store.js';
import type { Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import type { Integers } from '../values/integers.js';

// Every operator but division works on 32-bit halves, which is much faster than bigint arithmetic.

/** It keeps the bare computation at hand, with which the static analysis works out constants. */
export type IntegerOperator = Operator & { readonly compute: (a: Int, b: Int, integers: Integers) => Int };

function binary(compute: IntegerOperator['compute']): IntegerOperator {
  const operator: Operator = (frame, { a, b }) => {
    // Operands are converted from right to left, as in ACPICA, so that the same one of two faults is
    // reported.
    const right = integerOperand(frame, b);
    return compute(integerOperand(frame, a), right, frame.interpreter.integers);
  };
  return Object.assign(operator, { compute });
}

function unary(compute: (a: Int, integers: Integers) => Int): IntegerOperator {
  const operator: Operator = (frame, { a }) => compute(integerOperand(frame, a), frame.interpreter.integers);
  return Object.assign(operator, { compute: (a: Int, _: Int, integers: Integers) => compute(a, integers) });
}

function add(a: Int, b: Int, integers: Integers): Int {
  return integers.cut(add64(a, b));
}

function subtract(a: Int, b: Int, integers: Integers): Int {
  const low = low32(a) - low32(b);
  return integers.cut(fromHalves(high32(a) - high32(b) - (low < 0 ? 1 : 0), low));
}

function multiply(a: Int, b: Int, integers: Integers): Int {
  if (typeof a === 'number' && typeof b === 'number' && a * b <= integers.largestNumber) return a * b;
  const x = low32(a);
  const y = low32(b);
  // The upper half of x * y is computed from two smaller products, which a double holds exactly.
  const carry = Math.floor(((x >>> 16) * y + Math.floor(((x & 0xffff) * y) / 0x1_0000)) / 0x1_0000);
  return integers.cut(fromHalves(carry + Math.imul(high32(a), y) + Math.imul(x, high32(b)), Math.imul(x, y)));
}

function remainder(a: Int, b: Int): Int {
  if (b === 0) throw new AmlError('AE_AML_DIVIDE_BY_ZERO', `${hex(a)} is divided by zero`);
  return typeof a === 'number' && typeof b === 'number' ? a % b : toInt(BigInt(a) % BigInt(b));
}

function quotient(a: Int, b: Int): Int {
  const rest = remainder(a, b);
  return typeof a === 'number' && typeof b === 'number'
    ? (a - Number(rest)) / b
    : toInt(BigInt(a) / BigInt(b));
}

function shiftLeft(a: Int, b: Int, integers: Integers): Int {
  if (typeof b !== 'number' || b >= integers.bits) return 0;
  if (b >= 32) return fromHalves(low32(a) << (b - 32), 0);
  return b === 0 ? a : integers.cut(fromHalves((high32(a) << b) | (low32(a) >>> (32 - b)), low32(a) << b));
}

function shiftRight(a: Int, b: Int, integers: Integers): Int {
  if (typeof b !== 'number' || b >= integers.bits) return 0;
  if (b >= 32) return high32(a) >>> (b - 32);
  return b === 0 ? a : fromHalves(high32(a) >>> b, (low32(a) >>> b) | (high32(a) << (32 - b)));
}

function and(a: Int, b: Int): Int {
  return fromHalves(high32(a) & high32(b), low32(a) & low32(b));
}

function or(a: Int, b: Int): Int {
  return fromHalves(high32(a) | high32(b), low32(a) | low32(b));
}

function xor(a: Int, b: Int): Int {
  return fromHalves(high32(a) ^ high32(b), low32(a) ^ low32(b));
}

function not(a: Int, integers: Integers): Int {
  return xor(a, integers.ones);
}

/** Returns the position of the highest set bit, counted from 1, or 0 if no bit is set. */
function highestBit(a: Int): number {
  return high32(a) === 0 ? 32 - Math.clz32(low32(a)) : 64 - Math.clz32(high32(a));
}

function lowestBit(a: Int, integers: Integers): number {
  return highestBit(and(a, subtract(0, a, integers)));
}

function fromBcd(a: Int): Int {
  const digits = a.toString(16);
  if (/[a-f]/.test(digits))
    throw new AmlError('AE_AML_NUMERIC_OVERFLOW', `${hex(a)} is not binary-coded decimal`);
  return toInt(BigInt(digits));
}

function toBcd(a: Int, integers: Integers): Int {
  const coded = BigInt(`0x${a.toString()}`);
  if (coded > integers.ones)
    throw new AmlError('AE_AML_NUMERIC_OVERFLOW', `${a} has too many digits for ToBCD`);
  return toInt(coded);
}

/** Makes a BCD operator, which costs extra steps because it converts through a string of digits. */
function bcdOperator(compute: (a: Int, integers: Integers) => Int): Operator {
  const operator = unary(compute);
  return (frame, instruction) => {
    frame.interpreter.meter.count(COST.numeral);
    return operator(frame, instruction);
  };
}

function inPlaceOperator(change: typeof add): Operator {
  return (frame, { a }) =>
    store(frame, change(inPlaceOperand(frame, a), 1, frame.interpreter.integers), a, 'convert', true);
}

function inPlaceOperand(frame: Frame, operand: Operand): Int {
  const { execution, interpreter } = frame;
  if (!interpreter.dialect.followsReferences) return integerOperand(frame, operand);
  const held = operand.site ? operand.site.get(frame.scope).object : peek(frame, operand);
  if (!isReference(held)) return integerOperand(frame, operand);
  const value = valueAt(execution, endOfChain(execution, held));
  if (!isInt(value)) throw badOperand(frame, operand, 'an Integer', value);
  return value;
}

export const ARITHMETIC = {
  Add: binary(add),
  Subtract: binary(subtract),
  Multiply: binary(multiply),
  Divide: binary(quotient),
  Mod: binary(remainder),
  ShiftLeft: binary(shiftLeft),
  ShiftRight: binary(shiftRight),
  And: binary(and),
  NAnd: binary((a, b, integers) => not(and(a, b), integers)),
  Or: binary(or),
  NOr: binary((a, b, integers) => not(or(a, b), integers)),
  XOr: binary(xor),
  Not: unary(not),
  FindSetLeftBit: unary(highestBit),
  FindSetRightBit: unary(lowestBit),
  FromBCD: bcdOperator(fromBcd),
  ToBCD: bcdOperator(toBcd),
  Increment: inPlaceOperator(add),
  Decrement: inPlaceOperator(subtract),
};

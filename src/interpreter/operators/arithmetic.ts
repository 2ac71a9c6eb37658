import { AmlError } from '../../core/error.js';
import { fromHalves, high32, isInt, low32, toInt, type Int } from '../../core/integer.js';
import { hex } from '../../core/text.js';
import { isReference } from '../../namespace/data.js';
import type { Operand, Operator } from '../code/instruction.js';
import type { Frame } from '../frame.js';
import { STEPS_PER_NUMERAL } from '../values/convert.js';
import type { Integers } from '../values/integers.js';
import { badOperand, integerOf, peek } from '../values/operands.js';
import { endOfChain, valueAt } from '../values/places.js';
import { store } from '../values/store.js';

// Each operator works on numbers while the result is exact, and on bigints beyond that.

function binary(compute: (a: Int, b: Int, integers: Integers) => Int): Operator {
  return (frame, { a, b }) => {
    // Right to left, as ACPICA does: it decides which of two faults is reported.
    const right = integerOf(frame, b);
    return compute(integerOf(frame, a), right, frame.interpreter.integers);
  };
}

function unary(compute: (a: Int, integers: Integers) => Int): Operator {
  return (frame, { a }) => compute(integerOf(frame, a), frame.interpreter.integers);
}

function add(a: Int, b: Int, integers: Integers): Int {
  if (typeof a === 'number' && typeof b === 'number' && a + b <= integers.largestNumber) return a + b;
  return integers.wrap(BigInt(a) + BigInt(b));
}

function subtract(a: Int, b: Int, integers: Integers): Int {
  if (typeof a === 'number' && typeof b === 'number' && a >= b) return a - b;
  return integers.wrap(BigInt(a) - BigInt(b));
}

function multiply(a: Int, b: Int, integers: Integers): Int {
  if (typeof a === 'number' && typeof b === 'number' && a * b <= integers.largestNumber) return a * b;
  return integers.wrap(BigInt(a) * BigInt(b));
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
  if (b >= integers.bits) return 0;
  if (typeof a === 'number' && b < 31 && a * (1 << Number(b)) <= integers.largestNumber)
    return a * (1 << Number(b));
  return integers.wrap(BigInt(a) << BigInt(b));
}

function shiftRight(a: Int, b: Int, integers: Integers): Int {
  if (b >= integers.bits) return 0;
  return typeof a === 'number' && b < 31 ? Math.floor(a / (1 << Number(b))) : toInt(BigInt(a) >> BigInt(b));
}

function and(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return fromHalves(high32(a) & high32(b), (a & b) >>> 0);
  return toInt(BigInt(a) & BigInt(b));
}

function or(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return fromHalves(high32(a) | high32(b), (a | b) >>> 0);
  return toInt(BigInt(a) | BigInt(b));
}

function xor(a: Int, b: Int): Int {
  if (typeof a === 'number' && typeof b === 'number') return fromHalves(high32(a) ^ high32(b), (a ^ b) >>> 0);
  return toInt(BigInt(a) ^ BigInt(b));
}

function not(a: Int, integers: Integers): Int {
  return xor(a, integers.ones);
}

/** Bits count from 1; 0 says that none is set. */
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

/** For the operators that go through digits. */
function numeral(compute: (a: Int, integers: Integers) => Int): Operator {
  const operator = unary(compute);
  return (frame, instruction) => {
    frame.interpreter.clock.steps += STEPS_PER_NUMERAL;
    return operator(frame, instruction);
  };
}

function stepping(change: typeof add): Operator {
  return (frame, { a }) =>
    store(frame, change(steppedValue(frame, a), 1, frame.interpreter.integers), a, 'convert', true);
}

function steppedValue(frame: Frame, operand: Operand): Int {
  const { execution, interpreter } = frame;
  if (!interpreter.dialect.followsReferences) return integerOf(frame, operand);
  const held = operand.site ? operand.site.get(frame.scope).object : peek(frame, operand);
  if (!isReference(held)) return integerOf(frame, operand);
  const value = valueAt(execution, endOfChain(execution, held));
  if (!isInt(value)) throw badOperand(operand, 'an Integer', value);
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
  FromBCD: numeral(fromBcd),
  ToBCD: numeral(toBcd),
  Increment: stepping(add),
  Decrement: stepping(subtract),
};

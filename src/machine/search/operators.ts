// What each operator does to formulas. The interpreter has computed the result itself, so these only describe it.
import { isInt } from '../../core/integer.js';
import type { Instruction } from '../../interpreter/code/instruction.js';
import type { Frame } from '../../interpreter/frame.js';
import { AmlBuffer, AmlPackage, AmlString, isReference, typeOf, type Value } from '../../namespace/data.js';
import type { OpName } from '../../parser/opcodes.js';
import { ARGUMENT_TYPES } from './arguments.js';
import type { Places, Sample } from './places.js';
import { holdsBytes, integerIn, lengthOf, SIZE, TYPE, type ByteHolder } from './shadows.js';
import {
  all,
  equal,
  formula,
  isSymbolic,
  less,
  lost,
  not,
  ones,
  slice,
  type SymbolicOperator,
  type Tracked,
} from './symbolic.js';

/** An instruction as it runs. The operands were taken before it did. */
export interface Operation {
  readonly places: Places;
  readonly frame: Frame;
  readonly instruction: Instruction;
  readonly operands: readonly Sample[];
}

/** Gives the formula of an Integer result. It is called only if an input went into an operand. */
type Description = (operation: Operation, result: Value | undefined) => Tracked | undefined;

export const NO_SAMPLE: Sample = { value: undefined };
/** An index into a longer object is told apart only from those near the start. */
const MAX_CASES = 32;

/** Gives the formula of an operator's result from those of its Integer operands. */
type IntegerOperator = (a: Tracked, b: Tracked, bits: number) => Tracked;

function binary(operator: SymbolicOperator): IntegerOperator {
  return (a, b, bits) => formula(operator, bits, a, b);
}

const inverse = (value: Tracked, bits: number) => formula('xor', bits, value, ones(bits));
const truth = (test: Tracked, bits: number) => formula('if', bits, test, ones(bits), 0n);

function findBit(order: (positions: number[]) => number[]): IntegerOperator {
  return (a, _, bits) =>
    order([...Array(bits).keys()]).reduce<Tracked>(
      (rest, bit) => formula('if', 7, slice(a, bit, 1), BigInt(bit + 1), rest),
      0n,
    );
}

export const INTEGER_OPERATORS: Partial<Record<OpName, IntegerOperator>> = {
  Add: binary('add'),
  Subtract: binary('subtract'),
  Multiply: binary('multiply'),
  Divide: binary('divide'),
  Mod: binary('modulo'),
  ShiftLeft: binary('left'),
  ShiftRight: binary('right'),
  And: binary('and'),
  Or: binary('or'),
  XOr: binary('xor'),
  NAnd: (a, b, bits) => inverse(formula('and', bits, a, b), bits),
  NOr: (a, b, bits) => inverse(formula('or', bits, a, b), bits),
  Not: (a, _, bits) => inverse(a, bits),
  FindSetLeftBit: findBit((positions) => positions),
  FindSetRightBit: findBit((positions) => positions.reverse()),
  LAnd: (a, b, bits) => truth(all([a, b]), bits),
  LOr: (a, b, bits) => truth(formula('or', bits, a, b), bits),
  LNot: (a, _, bits) => truth(not(a), bits),
  LEqual: (a, b, bits) => truth(equal(a, b), bits),
  LLess: (a, b, bits) => truth(less(a, b), bits),
  LGreater: (a, b, bits) => truth(less(b, a), bits),
};

function ofIntegers(operator: IntegerOperator): Description {
  return ({ places, frame, operands: [a = NO_SAMPLE, b = NO_SAMPLE] }) =>
    operator(places.integer(a), places.integer(b), frame.interpreter.integers.bits);
}

/** Tells whether two values are equal, after the right one has taken the type of the left. */
export function same(places: Places, left: Sample, right: Sample): Tracked | undefined {
  const [a, b] = [left.value, right.value];
  if (holdsBytes(a) && holdsBytes(b) && a.type === b.type) return places.shadows.sameBytes(a, b);
  return left.tracked === undefined ? undefined : equal(left.tracked, places.integer(right));
}

function comparison(test: (places: Places, left: Sample, right: Sample) => Tracked | undefined): Description {
  return ({ places, frame, operands }, result) => {
    const holds = test(places, operands[0] ?? NO_SAMPLE, operands[1] ?? NO_SAMPLE);
    return holds === undefined
      ? places.loseTrack(result, operands)
      : truth(holds, frame.interpreter.integers.bits);
  };
}

/** The search sees `Match` as a chain of `If`s, one for each element up to the one that matches. */
const match: Description = ({ places, frame, instruction, operands }, result) => {
  const [searched, , first, , second, start] = operands;
  const list = searched?.value;
  const isPlain = list instanceof AmlPackage && !isSymbolic(start?.tracked);
  const from = Number(start?.tracked);
  for (let index = from; isPlain && index < list.elements.length && index <= Number(result); index++) {
    const held = list.elements[index];
    const element = places.sample(list, index, holdsBytes(held) ? held : integerIn(held));
    const tests = [first, second].map((object = NO_SAMPLE, which) => {
      const [a, b] = [element.tracked, object.tracked];
      const code = instruction.immediate(1 + 2 * which);
      if (code <= 1) return code === 0 ? 1n : same(places, object, element);
      if (a === undefined || b === undefined) return undefined;
      return [not(less(b, a)), less(a, b), not(less(a, b)), less(b, a)][code - 2];
    });
    if (tests.includes(undefined)) return places.loseTrack(result, operands);
    places.decide(frame, 'case', all(tests.filter((test) => test !== undefined)), index === result);
  }
  return isPlain ? undefined : places.loseTrack(result, operands);
};

/** Describes an operator whose result has the bytes that `make` gives, where that can be told. */
function copying(
  make: (operation: Operation, bytes: Tracked[][], result: ByteHolder) => Tracked[] | undefined,
): Description {
  return (operation, result) => {
    const { places, frame, operands } = operation;
    const sources = operands.map((operand) => places.bytes(operand, frame.interpreter.integers.bytes));
    const bytes = holdsBytes(result) && make(operation, sources, result);
    if (!bytes) return places.loseTrack(result, operands);
    places.shadows.setBytes(result, bytes);
    const size = BigInt(lengthOf(result));
    if (operands.some(({ value }) => holdsBytes(value) && isSymbolic(places.shadows.sizeOf(value))))
      places.shadows.set(result, SIZE, size, lost(size));
    return undefined;
  };
}

/** A buffer is at least as long as its list of bytes. */
const sized: Description = ({ places, operands: [size = NO_SAMPLE] }, result) => {
  if (!holdsBytes(result) && !(result instanceof AmlPackage)) return undefined;
  const length = BigInt(lengthOf(result));
  const wanted = places.integer(size);
  const isAsWanted = integerIn(size.value) === length;
  const tracked = isAsWanted ? wanted : formula('if', 64, less(wanted, length), length, wanted);
  places.shadows.set(result, SIZE, length, tracked);
  return undefined;
};

/** The string ends at the first byte that is 0, so each byte up to that one is a decision. */
const bufferToString = copying(({ places, frame, operands: [, limit] }, [bytes = []], result) => {
  const length = lengthOf(result);
  for (const [index, byte] of bytes.slice(0, Math.min(length + 1, Number(limit?.value))).entries())
    places.decide(frame, 'case', byte, index < length);
  return bytes;
});

export const DESCRIPTIONS: Partial<Record<OpName, Description>> = {
  ...Object.fromEntries(Object.entries(INTEGER_OPERATORS).map(([name, make]) => [name, ofIntegers(make)])),
  // The comparisons also take strings and buffers.
  LEqual: comparison(same),
  LLess: comparison((places, a, b) =>
    a.tracked === undefined ? undefined : less(a.tracked, places.integer(b)),
  ),
  LGreater: comparison((places, a, b) =>
    a.tracked === undefined ? undefined : less(places.integer(b), a.tracked),
  ),
  Match: match,
  ToInteger: ({ places, operands: [a = NO_SAMPLE] }, result) => places.integer(a, integerIn(result)),
  ToBuffer: copying((_, [bytes]) => bytes),
  ToString: bufferToString,
  Mid: copying(({ operands: [, start] }, [bytes]) => bytes?.slice(Number(start?.value))),
  Concatenate: copying(({ operands: [, b] }, [left = [], right = []], result) =>
    result instanceof AmlBuffer || b?.value instanceof AmlString ? [...left, ...right] : undefined,
  ),
  Buffer: sized,
  VarPackage: sized,
  SizeOf: ({ places, operands: [a] }) =>
    holdsBytes(a?.value) || a?.value instanceof AmlPackage ? places.shadows.sizeOf(a.value) : undefined,
  ObjectType: ({ places, operands: [a = NO_SAMPLE] }) => typeInput(places, a),
  Index: () => undefined,
  Package: () => undefined,
};

/** The formula of the type of a free argument. That of an Integer is kept with its formula. */
function typeInput({ shadows }: Places, { value, tracked }: Sample): Tracked | undefined {
  const holder = tracked ?? value;
  if (typeof holder !== 'object' || value === undefined) return undefined;
  return shadows.get(holder, TYPE, ARGUMENT_TYPES[typeOf(value)] ?? 0n);
}

/** Notes that a free argument is used as one of these types. The search tries them in this order. */
function wantType({ places, frame }: Operation, operand: Sample, ...types: string[]): void {
  const { value } = operand;
  if (value === undefined || isReference(value)) return;
  const actual = typeInput(places, operand);
  for (const type of isSymbolic(actual) ? types : []) {
    if (isInt(value)) places.trail.isMistyped = true;
    places.decide(frame, 'case', equal(actual ?? 0n, ARGUMENT_TYPES[type] ?? 0n), typeOf(value) === type);
    if (typeOf(value) === type) return;
  }
}

/** An operand that selects a part of an object is a `Switch` over its values, since the parts differ. */
function select({ places, frame }: Operation, { value, tracked }: Sample): void {
  const index = integerIn(value);
  if (!isSymbolic(tracked) || index === undefined) return;
  for (let other = 0n; other < index && other < MAX_CASES; other++)
    places.decide(frame, 'case', equal(tracked, other), false);
  places.decide(
    frame,
    'case',
    equal(index < MAX_CASES ? tracked : { ...tracked, isExact: false }, index),
    true,
  );
}

/** Notes that the bits from `index` times `step` must lie within the first operand. */
function within(step: bigint, width?: bigint): (operation: Operation) => void {
  return (operation) => {
    const { places, frame, instruction, operands } = operation;
    const [source = NO_SAMPLE, index = NO_SAMPLE, length = NO_SAMPLE] = operands;
    wantType(
      operation,
      source,
      ...(instruction.opcode.name === 'Index' ? ['Package', 'Buffer'] : ['Buffer']),
    );
    const object = source.value;
    if (!holdsBytes(object) && !(object instanceof AmlPackage)) return;
    const [size, start, bits] = [
      places.shadows.sizeOf(object),
      places.integer(index),
      width ?? places.integer(length),
    ];
    if (![size, start, bits].some(isSymbolic)) return;
    const end = (integerIn(index.value) ?? 0n) * step + (width ?? integerIn(length.value) ?? 0n);
    const fits = end <= lengthOf(object) * 8;
    const last = formula('add', 72, formula('multiply', 72, start, step), bits);
    places.decide(frame, 'check', not(less(formula('multiply', 72, size, 8n), last)), fits);
    if (fits) for (const operand of width ? [index] : [index, length]) select(operation, operand);
  };
}

function checkDivisor({ places, frame, operands: [, divisor] }: Operation): void {
  places.decide(frame, 'check', divisor?.tracked, divisor?.value !== 0);
}

/** These run before their instruction, which may fail. */
export const CHECKS: Partial<Record<OpName, (operation: Operation) => void>> = {
  Index: within(8n, 8n),
  CreateBitField: within(1n, 1n),
  CreateByteField: within(8n, 8n),
  CreateWordField: within(8n, 16n),
  CreateDWordField: within(8n, 32n),
  CreateQWordField: within(8n, 64n),
  CreateField: within(1n),
  Divide: checkDivisor,
  Mod: checkDivisor,
  Mid: (operation) => operation.operands.slice(1).forEach((operand) => select(operation, operand)),
  ToString: (operation) => select(operation, operation.operands[1] ?? NO_SAMPLE),
  SizeOf: (operation) => wantType(operation, operation.operands[0] ?? NO_SAMPLE, 'Buffer', 'Package'),
  LEqual(operation) {
    const [a = NO_SAMPLE, b = NO_SAMPLE] = operation.operands;
    if (holdsBytes(b.value)) wantType(operation, a, b.value.type);
    if (holdsBytes(a.value)) wantType(operation, b, a.value.type);
  },
};

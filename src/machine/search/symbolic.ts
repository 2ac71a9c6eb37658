// Values as formulas over the inputs of a run.

/** Something that a dump cannot know, and that the search may choose. */
export interface SearchInput {
  /** A field's or a name's path, or the place of an argument. */
  readonly key: string;
  readonly kind: 'field' | 'constant' | 'argument';
  readonly bits: number;
  /** What it was in this run. */
  readonly value: bigint;
  readonly among?: readonly bigint[] | undefined;
}

/** The values that the search has chosen, by the key of their input. */
export type Choices = ReadonlyMap<string, bigint>;

/** `join` puts bytes together, the lowest first. `if` gives its second operand unless the first is 0. */
export type SymbolicOperator =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'modulo'
  | 'left'
  | 'right'
  | 'and'
  | 'or'
  | 'xor'
  | 'equal'
  | 'less'
  | 'if'
  | 'join';

export interface Symbolic {
  /** A `lost` value came from inputs in a way that was not followed. Its operand is what it was in this run. */
  readonly operator: SymbolicOperator | 'input' | 'lost';
  readonly operands: readonly Tracked[];
  readonly bits: number;
  readonly inputs: readonly SearchInput[];
  readonly isExact: boolean;
  readonly depth: number;
}

/** A value that no input went into is a plain `bigint`. */
export type Tracked = Symbolic | bigint;

/** A loop can build a formula of any size. */
const MAX_DEPTH = 200;
const MAX_INPUTS = 32;

export function isSymbolic(value: Tracked | undefined): value is Symbolic {
  return typeof value === 'object';
}

export function fromInput(input: SearchInput): Symbolic {
  return { operator: 'input', operands: [], bits: input.bits, inputs: [input], isExact: true, depth: 0 };
}

export function lost(value: bigint): Symbolic {
  return {
    operator: 'lost',
    operands: [value],
    bits: bitLength(value),
    inputs: [],
    isExact: false,
    depth: 0,
  };
}

/** The result is cut to `bits`. */
export function formula(operator: SymbolicOperator, bits: number, ...operands: Tracked[]): Symbolic {
  let inputs: readonly SearchInput[] = [];
  let [isExact, depth] = [true, 0];
  for (const part of operands) {
    if (!isSymbolic(part)) continue;
    inputs = union(inputs, part.inputs);
    isExact &&= part.isExact;
    depth = Math.max(depth, part.depth + 1);
  }
  return { operator, operands, bits, inputs, isExact, depth };
}

/** Most formulas have the inputs of one operand, and share its list. */
function union(a: readonly SearchInput[], b: readonly SearchInput[]): readonly SearchInput[] {
  if (a.length === 0 || a === b) return b;
  const added = b.filter((input) => !a.some(({ key }) => key === input.key));
  return added.length === 0 ? a : [...a, ...added];
}

/** Gives up on a formula that has grown too large. `value` is what it came to in this run. */
export function bounded(symbolic: Symbolic, value: bigint): Symbolic {
  return symbolic.depth > MAX_DEPTH || symbolic.inputs.length > MAX_INPUTS ? lost(value) : symbolic;
}

export function equal(left: Tracked, right: Tracked): Tracked {
  return isSymbolic(left) || isSymbolic(right) ? formula('equal', 1, left, right) : BigInt(left === right);
}

export function less(left: Tracked, right: Tracked): Tracked {
  return isSymbolic(left) || isSymbolic(right) ? formula('less', 1, left, right) : BigInt(left < right);
}

export const not = (value: Tracked): Tracked => equal(value, 0n);

/** Gives 1 if none of the values is 0. */
export function all(values: readonly Tracked[]): Tracked {
  if (values.includes(0n)) return 0n;
  return values.filter(isSymbolic).reduce<Tracked>((rest, value) => formula('if', 1, value, rest, 0n), 1n);
}

export function slice(value: Tracked, start: number, bits: number): Tracked {
  const shift = BigInt(start);
  return isSymbolic(value) ? formula('right', bits, value, shift) : BigInt.asUintN(bits, value >> shift);
}

/** Copies `part` over `bits` bits of `whole`, which has `size` bits. What overhangs either end is dropped. */
export function splice(whole: Tracked, size: number, part: Tracked, start: number, bits: number): Tracked {
  const mask = BigInt.asUintN(size, ones(bits) << BigInt(start));
  const moved = start < 0 ? slice(part, -start, size) : part;
  if (mask === ones(size)) return start < 0 ? moved : slice(part, 0, size);
  const shift = BigInt(Math.max(start, 0));
  if (!isSymbolic(whole) && !isSymbolic(moved)) return (whole & ~mask) | ((moved << shift) & mask);
  const placed = formula('and', size, formula('left', size, moved, shift), mask);
  return formula('or', size, formula('and', size, whole, ones(size) ^ mask), placed);
}

export function join(bytes: readonly Tracked[]): Tracked {
  if (bytes.some(isSymbolic)) return formula('join', bytes.length * 8, ...bytes);
  return (bytes as bigint[]).reduceRight((value, byte) => (value << 8n) | byte, 0n);
}

export function ones(bits: number): bigint {
  return (1n << BigInt(bits)) - 1n;
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

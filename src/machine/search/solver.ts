import { ALWAYS, Diagrams, NEVER, TooComplex, type Diagram } from './diagrams.js';
import {
  bitLength,
  isSymbolic,
  type Choices,
  type SearchInput,
  type Symbolic,
  type Tracked,
} from './symbolic.js';

/** `holds` says whether `test` is to be other than 0. */
export interface Constraint {
  readonly test: Symbolic;
  readonly holds: boolean;
}

/** The lowest bit comes first, and those past the end are 0. */
type Bits = readonly Diagram[];

/** The most inputs whose bits can be interleaved. Interleaving keeps the diagrams of sums and comparisons small. */
const MAX_INPUTS = 128;

/** Looking at so many constraints takes as long as working out one choice between diagrams. */
const LOOKS_PER_CHOICE = 64;
/** Applying a constraint whose diagram is known takes as long as so many looks. */
const LOOKS_PER_CONSTRAINT = 8;

/** Finds values for which constraints hold, or shows that there are none. */
export class Solver {
  /**
   * The constraints that were too complex to solve. Finding that out is costly, and later questions meet them again.
   */
  readonly givenUp = new WeakSet<Constraint>();
  private diagrams = new Diagrams();
  private numbers = new Map<string, number>();
  private known = new WeakMap<Symbolic, Bits>();
  private forgotten = 0;
  private looks = 0;

  /** An input that is not free keeps its value. */
  constructor(readonly isFree: (input: SearchInput) => boolean) {}

  /** The choices between diagrams that it has worked out so far, and its other work in the same unit. */
  get work(): number {
    return this.forgotten + this.diagrams.size + this.looks / LOOKS_PER_CHOICE;
  }

  /** Gives few and small changes to the inputs that meet `wanted`, and keep the `earlier` constraints met. */
  solve(wanted: Constraint, earlier: readonly Constraint[]): Map<string, bigint> | 'none' | 'too complex' {
    if (this.diagrams.isHalfFull || this.numbers.size > MAX_INPUTS / 2) this.forget();
    try {
      return this.changesFor(wanted, earlier);
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      this.forget();
      return 'too complex';
    }
  }

  /** Tells whether a test would hold with these choices, or gives `undefined` if it is too complex. */
  holds(test: Symbolic, choices: Choices): boolean | undefined {
    try {
      let rest = this.any(this.bitsOf(test));
      const values = new Map(
        test.inputs.map(({ key, value }) => [this.numbers.get(key), choices.get(key) ?? value]),
      );
      while (rest.variable >= 0) {
        const value = values.get(rest.variable % MAX_INPUTS) ?? 0n;
        rest = (value >> BigInt(Math.floor(rest.variable / MAX_INPUTS))) & 1n ? rest.high : rest.low;
      }
      return rest === ALWAYS;
    } catch (error) {
      if (!(error instanceof TooComplex)) throw error;
      this.forget();
      return undefined;
    }
  }

  private forget(): void {
    this.forgotten += this.diagrams.size;
    this.diagrams = new Diagrams();
    this.numbers = new Map();
    this.known = new WeakMap();
  }

  private changesFor(wanted: Constraint, earlier: readonly Constraint[]): Map<string, bigint> | 'none' {
    const { diagrams } = this;
    const inputs = new Map<string, SearchInput>();
    let solutions = ALWAYS;
    // Only the constraints that share inputs with the wanted one can be broken by a change.
    const linked = new Set([wanted]);
    for (const { test, holds } of linked) {
      this.looks += LOOKS_PER_CONSTRAINT;
      const isSet = this.any(this.bitsOf(test));
      solutions = diagrams.and(solutions, holds ? isSet : diagrams.not(isSet));
      if (solutions === NEVER) return 'none';
      for (const input of test.inputs) {
        if (inputs.has(input.key) || !this.isFree(input)) continue;
        inputs.set(input.key, input);
        const allowed = input.among?.map((value) => this.equal(this.variables(input), bitsOf(value)));
        if (allowed) solutions = diagrams.and(solutions, this.any(allowed));
        this.looks += earlier.length;
        for (const other of earlier)
          if (other.test.inputs.some(({ key }) => key === input.key)) linked.add(other);
      }
    }
    if (solutions === NEVER) return 'none';

    const narrow = (to: Diagram) => {
      const both = diagrams.and(solutions, to);
      if (both !== NEVER) solutions = both;
      return both !== NEVER;
    };
    const moved = [...inputs.values()]
      .reverse()
      .sort((a, b) => RELUCTANCE[b.kind] - RELUCTANCE[a.kind])
      .filter((input) => !narrow(this.equal(this.variables(input), bitsOf(input.value))));
    // Each bit keeps its value if it can, the highest first.
    const values = moved.map(({ value }) => value);
    const places = new Map(moved.map(({ key }, place) => [this.numbers.get(key), place]));
    while (solutions !== ALWAYS) {
      const place = places.get(solutions.variable % MAX_INPUTS) ?? -1;
      const bit = 1n << BigInt(Math.floor(solutions.variable / MAX_INPUTS));
      const value = values[place] ?? 0n;
      const { high, low } = solutions;
      const isSet = low === NEVER || (high !== NEVER && (value & bit) !== 0n);
      if (place >= 0) values[place] = isSet ? value | bit : value & ~bit;
      solutions = isSet ? high : low;
    }
    return new Map(moved.map(({ key }, place) => [key, values[place] ?? 0n]));
  }

  private variables({ key, bits }: SearchInput): Bits {
    const number = this.numbers.get(key) ?? this.numbers.size;
    if (number === MAX_INPUTS) throw new TooComplex();
    this.numbers.set(key, number);
    return times(bits, (bit) => this.diagrams.variable(bit * MAX_INPUTS + number));
  }

  private bitsOf(value: Tracked): Bits {
    if (!isSymbolic(value)) return bitsOf(value);
    let bits = this.known.get(value);
    if (!bits) this.known.set(value, (bits = this.compute(value).slice(0, value.bits)));
    return bits;
  }

  private compute({ operator, operands, bits, inputs: [input] }: Symbolic): Bits {
    const { diagrams } = this;
    if (operator === 'input' && input)
      return this.isFree(input) ? this.variables(input) : bitsOf(input.value);
    const all = operands.map((operand) => this.bitsOf(operand));
    const [a = [], b = [], c = []] = all;
    switch (operator) {
      case 'input':
      case 'lost':
        return a;
      case 'and':
      case 'or':
      case 'xor':
        return times(Math.max(a.length, b.length), (i) => diagrams[operator](at(a, i), at(b, i)));
      case 'add':
        return this.add(a, b, NEVER, Math.max(a.length, b.length) + 1);
      case 'subtract':
        return this.subtract(a, b, bits);
      case 'multiply':
        return b.reduce<Bits>((sum, bit, i) => {
          const size = Math.min(bits, a.length + i + 1);
          return bit === NEVER ? sum : this.select(bit, this.add(sum, shifted(a, i, size), NEVER, size), sum);
        }, []);
      case 'divide':
      case 'modulo':
        return this.divide(a, b)[operator];
      case 'left':
      case 'right':
        return this.shift(a, b, operator === 'left' ? 1 : -1, bits);
      case 'equal':
        return [this.equal(a, b)];
      case 'less':
        return [this.less(a, b)];
      case 'if':
        return this.select(this.any(a), b, c);
      case 'join':
        return all.flatMap((byte) => times(8, (i) => at(byte, i)));
    }
  }

  private any(bits: Bits): Diagram {
    return bits.reduce((some, bit) => this.diagrams.or(bit, some), NEVER);
  }

  private select(test: Diagram, yes: Bits, no: Bits): Bits {
    return times(Math.max(yes.length, no.length), (i) => this.diagrams.choose(test, at(yes, i), at(no, i)));
  }

  private equal(a: Bits, b: Bits): Diagram {
    const { diagrams } = this;
    const differences = times(Math.max(a.length, b.length), (i) => diagrams.xor(at(a, i), at(b, i)));
    return differences.reduce((same, differs) => diagrams.choose(differs, NEVER, same), ALWAYS);
  }

  private less(a: Bits, b: Bits): Diagram {
    let below = NEVER;
    for (let i = 0; i < Math.max(a.length, b.length); i++)
      below = this.diagrams.choose(this.diagrams.xor(at(a, i), at(b, i)), at(b, i), below);
    return below;
  }

  private add(a: Bits, b: Bits, carry: Diagram, size: number): Bits {
    return times(size, (i) => {
      const odd = this.diagrams.xor(at(a, i), at(b, i));
      const sum = this.diagrams.xor(odd, carry);
      carry = this.diagrams.choose(odd, carry, at(a, i));
      return sum;
    });
  }

  private subtract(a: Bits, b: Bits, size: number): Bits {
    const inverse = times(size, (i) => this.diagrams.not(at(b, i)));
    return this.add(a, inverse, ALWAYS, size);
  }

  private divide(a: Bits, b: Bits): { divide: Bits; modulo: Bits } {
    const quotient = [];
    let rest: Bits = [];
    for (const bit of a.toReversed()) {
      rest = [bit, ...rest];
      const isShort = this.less(rest, b);
      quotient.unshift(this.diagrams.not(isShort));
      rest = this.select(isShort, rest, this.subtract(rest, b, rest.length)).slice(0, b.length);
    }
    return { divide: quotient, modulo: rest };
  }

  private shift(a: Bits, count: Bits, direction: number, bits: number): Bits {
    const size = direction > 0 ? bits : a.length;
    return count.reduce((value, bit, i) => {
      return bit === NEVER ? value : this.select(bit, shifted(value, direction * 2 ** i, size), value);
    }, a);
  }
}

/** An argument is changed sooner than a setting, and that sooner than a constant. */
const RELUCTANCE = { argument: 0, field: 1, constant: 2 };

function at(bits: Bits, index: number): Diagram {
  return bits[index] ?? NEVER;
}

function times(length: number, make: (index: number) => Diagram): Bits {
  const bits = [];
  for (let index = 0; index < length; index++) bits.push(make(index));
  return bits;
}

function shifted(bits: Bits, count: number, size: number): Bits {
  return times(Math.min(size, bits.length + count), (i) => (i < count ? NEVER : at(bits, i - count)));
}

function bitsOf(value: bigint): Bits {
  const digits = value.toString(2);
  return times(bitLength(value), (i) => (digits.at(-1 - i) === '1' ? ALWAYS : NEVER));
}

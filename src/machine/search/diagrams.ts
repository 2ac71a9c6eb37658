/** A function from the bits of the inputs to true or false. Two equal functions are the same object. */
export class Diagram {
  readonly high: Diagram;
  readonly low: Diagram;

  /** It is `high` if the bit with the number `variable` is set, and else `low`. Higher numbers are tested first. */
  constructor(
    readonly id: number,
    readonly variable: number,
    high?: Diagram,
    low?: Diagram,
  ) {
    this.high = high ?? this;
    this.low = low ?? this;
  }
}

export const NEVER = new Diagram(0, -1);
export const ALWAYS = new Diagram(1, -1);

/** Three IDs below this fit in one exact number. Conditions need hundreds, but multiplying inputs can use them all. */
const MAX_DIAGRAMS = 2 ** 17;

/** `choose` recurses once for each bit on a path, and wide fields have enough to overflow the stack. */
const MAX_DEPTH = 2500;

export class TooComplex extends Error {}

/** Makes reduced ordered binary decision diagrams (Bryant, 1986), in which only `NEVER` has no solution. */
export class Diagrams {
  private readonly unique = new Map<number, Diagram>();
  private readonly chosen = new Map<number, Diagram>();

  /** How many choices it has worked out. */
  get size(): number {
    return this.chosen.size;
  }

  get isHalfFull(): boolean {
    return this.chosen.size > MAX_DIAGRAMS / 2;
  }

  variable(variable: number): Diagram {
    return this.make(variable, ALWAYS, NEVER);
  }

  choose(test: Diagram, yes: Diagram, no: Diagram, depth = 0): Diagram {
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if (yes === ALWAYS && no === NEVER) return test;
    const key = (test.id * MAX_DIAGRAMS + yes.id) * MAX_DIAGRAMS + no.id;
    let result = this.chosen.get(key);
    if (result) return result;
    if (this.chosen.size > 2 * MAX_DIAGRAMS || depth > MAX_DEPTH) throw new TooComplex();
    const top = Math.max(test.variable, yes.variable, no.variable);
    const high = (part: Diagram) => (part.variable === top ? part.high : part);
    const low = (part: Diagram) => (part.variable === top ? part.low : part);
    result = this.make(
      top,
      this.choose(high(test), high(yes), high(no), depth + 1),
      this.choose(low(test), low(yes), low(no), depth + 1),
    );
    this.chosen.set(key, result);
    return result;
  }

  not(value: Diagram): Diagram {
    return this.choose(value, NEVER, ALWAYS);
  }

  and(left: Diagram, right: Diagram): Diagram {
    return this.choose(left, right, NEVER);
  }

  or(left: Diagram, right: Diagram): Diagram {
    return this.choose(left, ALWAYS, right);
  }

  xor(left: Diagram, right: Diagram): Diagram {
    return left === NEVER ? right : this.choose(left, this.not(right), right);
  }

  private make(variable: number, high: Diagram, low: Diagram): Diagram {
    if (high === low) return low;
    const key = (variable * MAX_DIAGRAMS + high.id) * MAX_DIAGRAMS + low.id;
    let diagram = this.unique.get(key);
    if (diagram) return diagram;
    if (this.unique.size + 2 === MAX_DIAGRAMS) throw new TooComplex();
    diagram = new Diagram(this.unique.size + 2, variable, high, low);
    this.unique.set(key, diagram);
    return diagram;
  }
}

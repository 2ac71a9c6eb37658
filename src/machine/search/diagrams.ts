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

/** Three IDs below this make one exact number. Firmware's conditions need hundreds, and a product of inputs all. */
const MAX_DIAGRAMS = 2 ** 17;

export class TooComplex extends Error {}

/** Makes reduced ordered binary decision diagrams (Bryant, 1986), in which only `NEVER` has no solution. */
export class Diagrams {
  private readonly unique = new Map<number, Diagram>();
  private readonly chosen = new Map<number, Diagram>();

  get isHalfFull(): boolean {
    return this.chosen.size > MAX_DIAGRAMS / 2;
  }

  variable(variable: number): Diagram {
    return this.make(variable, ALWAYS, NEVER);
  }

  choose(test: Diagram, yes: Diagram, no: Diagram): Diagram {
    if (test === ALWAYS || yes === no) return yes;
    if (test === NEVER) return no;
    if (yes === ALWAYS && no === NEVER) return test;
    const key = (test.id * MAX_DIAGRAMS + yes.id) * MAX_DIAGRAMS + no.id;
    let result = this.chosen.get(key);
    if (result) return result;
    if (this.chosen.size > 2 * MAX_DIAGRAMS) throw new TooComplex();
    const top = Math.max(test.variable, yes.variable, no.variable);
    const half = (side: 'high' | 'low') =>
      this.choose(
        test.variable === top ? test[side] : test,
        yes.variable === top ? yes[side] : yes,
        no.variable === top ? no[side] : no,
      );
    result = this.make(top, half('high'), half('low'));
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

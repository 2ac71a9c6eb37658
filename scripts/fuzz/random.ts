/** A seeded generator (SplitMix32), in which neighbouring seeds give unrelated streams. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = mix(seed);
  }

  /** From 0 up to `bound`, exclusive. */
  below(bound: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return Math.floor((mix(this.state) / 2 ** 32) * bound);
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    const choice = choices[this.below(choices.length)];
    if (choice === undefined) throw new Error('there is nothing to pick from');
    return choice;
  }

  /** Up to `most` results of `make`. */
  some<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  bytes(most: number): Uint8Array {
    return Uint8Array.from(this.some(most, () => this.below(256)));
  }

  /** Mostly small, and else at the edge of a power of two. */
  integer(): bigint {
    if (!this.oneIn(4)) return BigInt(this.below(this.oneIn(3) ? 70 : 4));
    const power = this.oneIn(2) ? this.pick([8, 12, 16, 31, 32, 53, 63, 64]) : this.below(65);
    return BigInt.asUintN(64, (1n << BigInt(power)) + BigInt(this.below(3) - 1));
  }
}

function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  value = Math.imul(value ^ (value >>> 15), 0x735a2d97);
  return (value ^ (value >>> 15)) >>> 0;
}

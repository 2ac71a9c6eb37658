import { low32, MAX_UINT32, MAX_UINT64, toInt, type Int } from '../../core/integer.js';

/** The width of all integers, which the DSDT's revision sets (ACPI 6.5, 5.2.11.1). */
export class Integers {
  readonly wide: boolean;
  readonly bytes: number;
  readonly ones: Int;
  /** The largest integer that is held as a `number`. */
  readonly largestNumber: number;

  constructor(readonly bits: 32 | 64) {
    this.wide = bits === 64;
    this.bytes = bits / 8;
    this.ones = this.wide ? MAX_UINT64 : MAX_UINT32;
    this.largestNumber = this.wide ? Number.MAX_SAFE_INTEGER : MAX_UINT32;
    Object.freeze(this);
  }

  boolean(value: boolean): Int {
    return value ? this.ones : 0;
  }

  /** Cuts a 64-bit value to the width. */
  cut(value: Int): Int {
    return this.wide ? value : low32(value);
  }

  /** Wraps any value around the width. */
  wrap(value: bigint): Int {
    return this.wide ? toInt(BigInt.asUintN(64, value)) : Number(BigInt.asUintN(32, value));
  }
}

export const INTEGERS_32 = new Integers(32);
export const INTEGERS_64 = new Integers(64);

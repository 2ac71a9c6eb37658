import { isInt } from '../../core/integer.js';
import { AmlBuffer, AmlPackage, AmlString, type Value } from '../../namespace/data.js';
import {
  all,
  bounded,
  equal,
  isSymbolic,
  join,
  slice,
  splice,
  type Symbolic,
  type Tracked,
} from './symbolic.js';

/** The places of an object that are not its bytes or elements. */
export const SIZE = -1;
export const TYPE = -2;

/** No more of a buffer, a string or a field is followed at once. */
export const MAX_BYTES = 256;

export type ByteHolder = AmlBuffer | AmlString;

/** `value` is what the place held when the formula was noted, so that a change that went unseen voids it. */
interface Shadow {
  readonly value: bigint | undefined;
  readonly symbolic: Symbolic;
}

/**
 * The formulas of the values in a machine. A holder is a frame's registers, a node, a package, a buffer or a string.
 * Each stage of a run adds a layer, so that many runs can go on from one boot.
 */
export class Shadows {
  private readonly own = new WeakMap<object, Map<number, Shadow>>();

  constructor(private readonly earlier?: Shadows) {}

  get(holder: object, place: number, value: bigint): Tracked {
    const shadow = this.of(holder)?.get(place);
    return shadow && (shadow.value ?? value) === value ? shadow.symbolic : value;
  }

  /** Without a value, the formula holds for whatever the place comes to have. */
  set(holder: object, place: number, value: bigint | undefined, tracked: Tracked | undefined): void {
    if (!isSymbolic(tracked) && !this.of(holder)?.has(place)) return;
    let places = this.own.get(holder);
    if (!places) this.own.set(holder, (places = new Map(this.of(holder))));
    if (isSymbolic(tracked)) places.set(place, { value, symbolic: bounded(tracked, value ?? 0n) });
    else places.delete(place);
  }

  has(value: Value | undefined): boolean {
    return typeof value === 'object' && (this.of(value)?.size ?? 0) > 0;
  }

  sizeOf(object: ByteHolder | AmlPackage): Tracked {
    return this.get(object, SIZE, BigInt(lengthOf(object)));
  }

  bytes(object: ByteHolder, start = 0, count = lengthOf(object)): Tracked[] {
    return Array.from({ length: count }, (_, i) => this.get(object, start + i, byteAt(object, start + i)));
  }

  setBytes(object: ByteHolder, bytes: readonly Tracked[]): void {
    if (!bytes.some(isSymbolic) && !this.has(object)) return;
    for (let i = 0; i < lengthOf(object); i++) this.set(object, i, byteAt(object, i), bytes[i]);
  }

  readBits(object: ByteHolder, start: number, bits: number): Tracked {
    const shift = start % 8;
    return slice(join(this.bytes(object, start >> 3, Math.ceil((shift + bits) / 8))), shift, bits);
  }

  /** Call it after the write. `before` has the formulas of the bytes that the bits lie in. */
  writeBits(
    object: ByteHolder,
    start: number,
    bits: number,
    before: readonly Tracked[],
    value: Tracked,
  ): void {
    for (const [i, byte] of before.entries()) {
      const place = (start >> 3) + i;
      this.set(object, place, byteAt(object, place), splice(byte, 8, value, start - place * 8, bits));
    }
  }

  /** Tells whether two objects have the same size and bytes, as a formula. */
  sameBytes(left: ByteHolder, right: ByteHolder): Tracked {
    const count = Math.min(lengthOf(left), lengthOf(right), MAX_BYTES);
    const [a = 0n, b = 0n] = [left, right].map((object) => join(this.bytes(object, 0, count)));
    return all([equal(this.sizeOf(left), this.sizeOf(right)), equal(a, b)]);
  }

  /** Gives a copy the formulas of its original. */
  carry(from: unknown, to: unknown): void {
    if (from === to || typeof from !== 'object' || typeof to !== 'object' || !from || !to) return;
    const places = this.of(from);
    if (places ?? this.of(to)) this.own.set(to, new Map(places));
    if (from instanceof AmlPackage && to instanceof AmlPackage)
      from.elements.forEach((element, index) => this.carry(element, to.elements[index]));
  }

  private of(holder: object): Map<number, Shadow> | undefined {
    return this.own.get(holder) ?? this.earlier?.of(holder);
  }
}

export function holdsBytes(value: unknown): value is ByteHolder {
  return value instanceof AmlBuffer || value instanceof AmlString;
}

export function lengthOf(object: ByteHolder | AmlPackage): number {
  if (object instanceof AmlPackage) return object.elements.length;
  return object instanceof AmlBuffer ? object.bytes.length : object.text.length;
}

export function integerIn(value: unknown): bigint | undefined {
  return isInt(value) ? BigInt(value) : undefined;
}

export function bytesOf(value: Tracked, count: number): Tracked[] {
  return Array.from({ length: count }, (_, index) => slice(value, index * 8, 8));
}

function byteAt(object: ByteHolder, index: number): bigint {
  return BigInt(
    object instanceof AmlBuffer ? (object.bytes[index] ?? 0) : object.text.charCodeAt(index) || 0,
  );
}

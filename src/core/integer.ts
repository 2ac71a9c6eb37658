/** An unsigned 64-bit integer: a `number` up to 2^53 - 1 and a `bigint` above, so `===` compares values. */
export type Int = number | bigint;

export const MAX_UINT32 = 0xffff_ffff;
export const MAX_UINT64 = 0xffff_ffff_ffff_ffffn;
export const TWO_TO_32 = 0x1_0000_0000;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function isInt(value: unknown): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** The canonical form of a value that already fits 64 bits. */
export function toInt(value: bigint): Int {
  return value <= MAX_SAFE ? Number(value) : value;
}

export function low32(value: Int): number {
  return typeof value === 'number' ? value >>> 0 : Number(BigInt.asUintN(32, value));
}

export function high32(value: Int): number {
  return typeof value === 'number' ? Math.floor(value / TWO_TO_32) : Number(value >> 32n);
}

export function fromHalves(high: number, low: number): Int {
  return high < 0x20_0000 ? high * TWO_TO_32 + low : (BigInt(high) << 32n) | BigInt(low);
}

/** Addition that wraps at 64 bits, as addresses do. */
export function add64(left: Int, right: Int): Int {
  if (typeof left === 'number' && typeof right === 'number' && left + right <= Number.MAX_SAFE_INTEGER) {
    return left + right;
  }
  return toInt(BigInt.asUintN(64, BigInt(left) + BigInt(right)));
}

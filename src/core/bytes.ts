import { fromHalves, high32, low32, type Int } from './integer.js';

/** Reads up to 4 bytes, little-endian. Bytes past the end read as 0. */
export function readUint(bytes: Uint8Array, offset: number, size: number): number {
  if (size === 1) return bytes[offset] ?? 0;
  if (size === 4) {
    const low = (bytes[offset] ?? 0) | ((bytes[offset + 1] ?? 0) << 8);
    return (low | ((bytes[offset + 2] ?? 0) << 16) | ((bytes[offset + 3] ?? 0) << 24)) >>> 0;
  }
  let value = 0;
  for (let i = size - 1; i >= 0; i--) value = (value << 8) | (bytes[offset + i] ?? 0);
  return value >>> 0;
}

/** Reads up to 8 bytes, little-endian. Bytes past the end read as 0. */
export function readInt(bytes: Uint8Array, offset: number, size: number): Int {
  if (size <= 4) return readUint(bytes, offset, size);
  return fromHalves(readUint(bytes, offset + 4, size - 4), readUint(bytes, offset, 4));
}

export function readQword(bytes: Uint8Array, offset: number): bigint {
  return BigInt(readInt(bytes, offset, 8));
}

/** Writes the low `size` bytes of `value`, up to 8, little-endian. */
export function writeInt(bytes: Uint8Array, offset: number, size: number, value: Int): void {
  let half = low32(value);
  if (size === 4) {
    bytes[offset] = half;
    bytes[offset + 1] = half >>> 8;
    bytes[offset + 2] = half >>> 16;
    bytes[offset + 3] = half >>> 24;
    return;
  }
  for (let i = 0; i < size; i++) {
    if (i === 4) half = high32(value);
    bytes[offset + i] = half;
    half >>>= 8;
  }
}

export function intToBytes(value: Int, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  writeInt(bytes, 0, Math.min(size, 8), value);
  return bytes;
}

/** Up to this many bytes, a loop is faster than calling `set`. */
const SHORT_COPY = 16;
/** V8 keeps a typed array of up to this many bytes in its heap, and `subarray` must first move it out. */
const SHORT_PART = 64;

export function copyBytes(source: Uint8Array, from: number, target: Uint8Array, count: number, to = 0): void {
  if (count > SHORT_COPY && count === source.length) target.set(source, to);
  else if (count > SHORT_PART) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i] ?? 0;
}

/** From this many bits on, whole bytes are copied in one go. */
const LONG_RUN = 256;

/** Copies a run of bits, least significant first. Bits past the end of `source` read as 0. */
export function copyBits(
  source: Uint8Array,
  from: number,
  target: Uint8Array,
  to: number,
  count: number,
): void {
  let done = 0;
  if (count >= LONG_RUN && from % 8 === 0 && to % 8 === 0) {
    const size = Math.floor(count / 8);
    const given = source.subarray(from / 8, from / 8 + size);
    target
      .subarray(to / 8, to / 8 + size)
      .fill(0, given.length)
      .set(given);
    done = size * 8;
  }
  while (done < count) {
    const sourceShift = (from + done) % 8;
    const targetShift = (to + done) % 8;
    const run = Math.min(8 - sourceShift, 8 - targetShift, count - done);
    const mask = ((1 << run) - 1) << targetShift;
    const bits = ((source[(from + done - sourceShift) / 8] ?? 0) >> sourceShift) << targetShift;
    const index = (to + done - targetShift) / 8;
    target[index] = ((target[index] ?? 0) & ~mask) | (bits & mask);
    done += run;
  }
}

const SHORT_TEXT = 24;
const TEXT_CHUNK = 8192;
/** V8 copies a string shorter than this, and does not share it with its source. */
const SHARED_TEXT = 13;

/** Decodes each byte as one character. `TextDecoder` cannot do this: its "latin1" is Windows-1252. */
export function bytesToText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = '';
  if (end - start <= SHORT_TEXT) {
    for (let i = start; i < end; i++) text += String.fromCharCode(bytes[i] ?? 0);
    return text;
  }
  for (let at = start; at < end; at += TEXT_CHUNK) {
    text += Reflect.apply(
      String.fromCharCode,
      null,
      bytes.subarray(at, Math.min(end, at + TEXT_CHUNK)),
    ) as string;
  }
  return text;
}

/** Joins two strings into a fresh copy. In V8 a slice keeps its whole source alive, and `+` keeps both parts. */
export function joinText(left: string, right: string): string {
  if (left.length + right.length < SHARED_TEXT) return left + right;
  if (left === '' || right === '') {
    const text = left + right;
    return [text.slice(0, 1), text.slice(1)].join('');
  }
  return [left, right].join('');
}

/** Encodes each character as one byte. The result is cut or zero-padded to `size`. */
export function textToBytes(text: string, size = text.length): Uint8Array {
  const bytes = new Uint8Array(size);
  for (let i = Math.min(size, text.length) - 1; i >= 0; i--) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Orders by content, then by length. */
export function compareBytes(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) {
    if (left[i] !== right[i]) return (left[i] ?? 0) - (right[i] ?? 0);
  }
  return left.length - right.length;
}

/** Reads an integer of any width, the lowest byte first. */
export function fromBytes(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

export function toBytes(value: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn));
}

import { bytesToText, readInt, readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import type { StatusCode } from '../../../core/status.js';
import { hex } from '../../../core/text.js';
import type { RawDescriptor } from '../../../parser/resource-template.js';
import { RESERVED, type ResourceKeyword } from '../keywords.js';
import type { ResourceSource } from '../resource.js';

/**
 * Reads one descriptor, and checks every offset. It also notes whether a compiler would have laid the same
 * values out in the same bytes: no unread bit is set, and the parts of variable length follow each other.
 */
export class DescriptorReader {
  readonly length: number;
  readonly #raw: RawDescriptor;
  /** A copy of the descriptor, in which each bit is cleared once it has been read. */
  readonly #unread: Uint8Array;
  /** The end of what has been read. */
  #end = 0;
  #isCanonical = true;

  constructor(raw: RawDescriptor) {
    this.#raw = raw;
    this.#unread = new Uint8Array(raw.bytes);
    this.length = raw.bytes.length;
    this.#take(0, raw.kind >= 0x80 ? 3 : 1);
  }

  get canonical(): boolean {
    return this.#isCanonical && this.#end === this.length && this.#unread.every((byte) => byte === 0);
  }

  /** Marks the descriptor as not canonical unless `condition` holds. The descriptor is valid either way. */
  canonicalOnlyIf(condition: boolean): void {
    this.#isCanonical &&= condition;
  }

  fail(code: StatusCode, problem: string): AmlError {
    const { bytes, offset } = this.#raw;
    return new AmlError(code, `the descriptor ${hex(bytes[0] ?? 0, 2)} at offset ${hex(offset)} ${problem}`);
  }

  uint(offset: number, size = 1): number {
    return readUint(this.#take(offset, size), 0, size);
  }

  big(offset: number, size: number): bigint {
    return BigInt(readInt(this.#take(offset, size), 0, size));
  }

  bits(offset: number, shift: number, width: number): number {
    this.#extendTo(offset, 1, 'a field');
    const mask = ((1 << width) - 1) << shift;
    this.#unread[offset] = (this.#unread[offset] ?? 0) & ~mask;
    return ((this.#raw.bytes[offset] ?? 0) & mask) >> shift;
  }

  flag(offset: number, bit: number): boolean {
    return this.bits(offset, bit, 1) === 1;
  }

  keyword<List extends readonly string[]>(
    list: List,
    offset: number,
    shift = 0,
    width = 8,
  ): ResourceKeyword<List> {
    const word = list[this.bits(offset, shift, width)] ?? RESERVED;
    this.canonicalOnlyIf(word !== RESERVED);
    return word;
  }

  /** The numbers of the bits that are set. */
  mask(offset: number, size: number): number[] {
    const value = this.uint(offset, size);
    return Array.from({ length: 8 * size }, (_, bit) => bit).filter((bit) => (value >> bit) & 1);
  }

  /**
   * Reads a part of variable length. For the canonical check, read parts in order, after the fixed fields.
   */
  part(what: string, offset: number, size: number): Uint8Array {
    this.canonicalOnlyIf(offset === this.#end);
    return size === 0 ? new Uint8Array() : new Uint8Array(this.#take(offset, size, what));
  }

  numbers(what: string, offset: number, count: number, size: number): number[] {
    const bytes = this.part(what, offset, count * size);
    return Array.from({ length: count }, (_, index) => readUint(bytes, index * size, size));
  }

  /**
   * Reads a NUL-terminated string. As in ACPICA, the end of the descriptor stands for a missing terminator.
   */
  text(what: string, offset: number): string {
    this.#check(offset, 0, what);
    const terminator = this.#raw.bytes.indexOf(0, offset);
    const end = terminator < 0 ? this.length : terminator;
    this.canonicalOnlyIf(terminator >= 0);
    this.part(what, offset, Math.min(end + 1, this.length) - offset);
    const text = bytesToText(this.#raw.bytes, offset, end);
    this.canonicalOnlyIf(/^[ -~]*$/.test(text));
    return text;
  }

  /** Reads the optional resource source index and path at the end of a descriptor. */
  optionalSource(offset: number): { source?: ResourceSource } {
    if (offset >= this.length) return {};
    const index = this.uint(offset);
    if (offset + 1 === this.length) return { source: { path: '', index } };
    const path = this.text('a resource source', offset + 1);
    this.canonicalOnlyIf(path !== '');
    return { source: { path, index } };
  }

  #take(offset: number, size: number, what = 'a field'): Uint8Array {
    this.#extendTo(offset, size, what);
    this.#unread.fill(0, offset, offset + size);
    return this.#raw.bytes.subarray(offset, offset + size);
  }

  #extendTo(offset: number, size: number, what: string): void {
    this.#check(offset, size, what);
    this.#end = Math.max(this.#end, offset + size);
  }

  #check(offset: number, size: number, what: string): void {
    if (offset + size <= this.length) return;
    throw this.fail(
      'AE_AML_BAD_RESOURCE_LENGTH',
      `has ${what} that ends at byte ${offset + size} of its ${this.length}`,
    );
  }
}

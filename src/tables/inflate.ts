/** DEFLATE (RFC 1951). Browsers offer it only asynchronously, and the library has no dependency. */

const MAX_CODE_BITS = 15;
const END_OF_BLOCK = 256;
const CODE_LENGTH_ORDER: readonly number[] = [
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
];

/** A canonical Huffman code (3.2.2): how many codes there are of each length, and their symbols in order. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: Uint16Array;
}

type BlockCodes = readonly [literals: Code, distances: Code];

/** Makes the errors to throw, so that this file need not know whose data it reads. */
export interface InflateErrors {
  cutOff(): Error;
  damaged(): Error;
  tooLarge(): Error;
}

export class Inflater {
  /** The next unread byte of the input. */
  position = 0;
  /** Its first `size` bytes are all that was unpacked so far. */
  output = new Uint8Array(0);
  size = 0;
  private streamStart = 0;
  private bits = 0;
  private bitCount = 0;
  private fixed: BlockCodes | undefined;

  constructor(
    private readonly input: Uint8Array,
    private readonly maxSize: number,
    private readonly errors: InflateErrors,
  ) {}

  /** Reads up to 16 bits, lowest first. */
  take(count: number): number {
    for (; this.bitCount < count; this.bitCount += 8) {
      const byte = this.input[this.position++];
      if (byte === undefined) throw this.errors.cutOff();
      this.bits |= byte << this.bitCount;
    }
    const value = this.bits & ((1 << count) - 1);
    this.bits >>>= count;
    this.bitCount -= count;
    return value;
  }

  /** Appends the stream at `position` to the output, and stops at the byte after it. */
  inflate(): void {
    this.streamStart = this.size;
    for (let last = 0; !last;) {
      last = this.take(1);
      const type = this.take(2);
      if (type === 0) this.storedBlock();
      else if (type === 1) this.packedBlock((this.fixed ??= fixedCodes()));
      else if (type === 2) this.packedBlock(this.readCodes());
      else throw this.errors.damaged();
    }
    this.take(this.bitCount);
  }

  private storedBlock(): void {
    this.take(this.bitCount);
    const length = this.take(16);
    if ((length ^ this.take(16)) !== 0xffff) throw this.errors.damaged();
    if (this.position + length > this.input.length) throw this.errors.cutOff();
    this.reserve(length);
    this.output.set(this.input.subarray(this.position, this.position + length), this.size);
    this.position += length;
    this.size += length;
  }

  private packedBlock([literals, distances]: BlockCodes): void {
    for (let symbol; (symbol = this.readSymbol(literals)) !== END_OF_BLOCK;) {
      if (symbol < END_OF_BLOCK) {
        this.reserve(1);
        this.output[this.size++] = symbol;
      } else {
        this.repeat(this.readLength(symbol - 257), this.readDistance(this.readSymbol(distances)));
      }
    }
  }

  private repeat(length: number, distance: number): void {
    if (distance > this.size - this.streamStart) throw this.errors.damaged();
    this.reserve(length);
    const { output, size } = this;
    for (let at = size; at < size + length; at++) output[at] = output[at - distance] ?? 0;
    this.size += length;
  }

  /** The tables of 3.2.5 as formulas: every four length codes, or two distance codes, add an extra bit. */
  private readLength(code: number): number {
    if (code > 28) throw this.errors.damaged();
    if (code === 28) return 258;
    if (code < 4) return 3 + code;
    const extra = (code >> 2) - 1;
    return 3 + ((4 + (code & 3)) << extra) + this.take(extra);
  }

  private readDistance(code: number): number {
    if (code > 29) throw this.errors.damaged();
    if (code < 2) return 1 + code;
    const extra = (code >> 1) - 1;
    return 1 + ((2 + (code & 1)) << extra) + this.take(extra);
  }

  private readSymbol({ counts, symbols }: Code): number {
    // `rank` is the place of the bits read so far among the codes of their length.
    for (let length = 1, rank = 0, shorter = 0; length <= MAX_CODE_BITS; length++) {
      rank = rank * 2 + this.take(1);
      const count = counts[length] ?? 0;
      if (rank < count) return symbols[shorter + rank] ?? 0;
      rank -= count;
      shorter += count;
    }
    throw this.errors.damaged();
  }

  /** The codes of a dynamic block (3.2.7). A senseless code needs no check here: the CRC finds it out. */
  private readCodes(): BlockCodes {
    const literalCount = this.take(5) + 257;
    const lengths = new Uint8Array(literalCount + this.take(5) + 1);
    const lengthLengths = new Uint8Array(CODE_LENGTH_ORDER.length);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, this.take(4) + 4)) lengthLengths[symbol] = this.take(3);
    const lengthCode = buildCode(lengthLengths);
    for (let at = 0; at < lengths.length;) {
      const symbol = this.readSymbol(lengthCode);
      if (symbol < 16) {
        lengths[at++] = symbol;
        continue;
      }
      const value = symbol === 16 ? lengths[at - 1] : 0;
      const run = symbol === 18 ? 11 + this.take(7) : 3 + this.take(symbol === 16 ? 2 : 3);
      if (value === undefined || at + run > lengths.length) throw this.errors.damaged();
      lengths.fill(value, at, at + run);
      at += run;
    }
    return [buildCode(lengths.subarray(0, literalCount)), buildCode(lengths.subarray(literalCount))];
  }

  private reserve(count: number): void {
    const needed = this.size + count;
    if (needed <= this.output.length) return;
    if (needed > this.maxSize) throw this.errors.tooLarge();
    const larger = new Uint8Array(Math.min(this.maxSize, Math.max(needed * 2, 0x1_0000)));
    larger.set(this.output);
    this.output = larger;
  }
}

/** `lengths` gives each symbol's length in bits, 0 for one that is not used. */
function buildCode(lengths: Uint8Array): Code {
  const counts = new Uint16Array(MAX_CODE_BITS + 1);
  for (const length of lengths) if (length > 0) counts[length] = (counts[length] ?? 0) + 1;
  const next = new Uint16Array(MAX_CODE_BITS + 1);
  for (let length = 2; length <= MAX_CODE_BITS; length++) {
    next[length] = (next[length - 1] ?? 0) + (counts[length - 1] ?? 0);
  }
  const symbols = new Uint16Array(lengths.length);
  lengths.forEach((length, symbol) => {
    if (length === 0) return;
    const place = next[length] ?? 0;
    symbols[place] = symbol;
    next[length] = place + 1;
  });
  return { counts, symbols };
}

/** 3.2.6. */
function fixedCodes(): BlockCodes {
  const literals = new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280);
  return [buildCode(literals), buildCode(new Uint8Array(32).fill(5))];
}

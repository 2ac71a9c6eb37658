import { intToBytes, readInt, writeInt } from '../core/bytes.js';
import { low32, toInt, type Int } from '../core/integer.js';

const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;
/** JavaScript engines add two numbers below this with fast 32-bit integer arithmetic. */
const SMALL_INTEGER_LIMIT = 1 << 30;
const PAGE_COUNT = 2n ** 64n / BigInt(PAGE_SIZE);
/** The memory that one page takes: its bytes, their written flags, and the overhead of its objects. */
const PAGE_COST = 2 * PAGE_SIZE + 256;

/**
 * When the fill is a function, a page's bytes are followed by one flag each, set once the byte is written.
 */
type StorePage = Uint8Array;

/** Plain storage for a 64-bit address space: a read gives what was last written, else the fill. */
export class SparseStore {
  private pages = new Map<Int, StorePage>();
  /** Pages that a snapshot or another store holds too. They are copied before the next write. */
  private shared: ReadonlyMap<Int, StorePage> | undefined;
  private changed = false;
  /** The page that was last written, which is not shared. Most accesses go to the same page as the one before. */
  private recent: StorePage | undefined = undefined;
  private recentNumber: Int = 0;

  constructor(
    private readonly fill: number | ((address: bigint) => number),
    private readonly reserve: (bytes: number) => void,
  ) {}

  get bytesUsed(): number {
    return this.pages.size * PAGE_COST;
  }

  /** `size` is 1 to 8. */
  read(address: Int, size: number): Int {
    return this.readAt(pageNumber(address), pageOffset(address), size);
  }

  write(address: Int, size: number, value: Int): void {
    this.writeAt(pageNumber(address), pageOffset(address), size, value);
  }

  /**
   * Reads at `offset` from the start of page `first`; the offset may lead into a later page. The address is
   * split in two so that both parts stay small integers, which is faster than a bigint.
   */
  readAt(first: Int, offset: number, size: number): Int {
    const within = offset & (PAGE_SIZE - 1);
    const number = pageAfter(first, offset);
    if (typeof this.fill === 'number' && within + size <= PAGE_SIZE) {
      const page = this.recentPage(number) ?? this.pages.get(number);
      if (page) return readInt(page, within, size);
      if (this.fill === 0) return 0;
    }
    if (size === 1) return this.readByte(number, within);
    const bytes = new Uint8Array(size);
    for (let i = 0; i < size; i++) bytes[i] = Number(this.readAt(number, within + i, 1));
    return readInt(bytes, 0, size);
  }

  writeAt(first: Int, offset: number, size: number, value: Int): void {
    const within = offset & (PAGE_SIZE - 1);
    const number = pageAfter(first, offset);
    if (within + size > PAGE_SIZE) return this.writeAcross(number, within, intToBytes(value, size));
    const page = this.recentPage(number) ?? this.writablePage(number);
    writeInt(page, within, size, value);
    if (typeof this.fill !== 'number') page.fill(1, PAGE_SIZE + within, PAGE_SIZE + within + size);
  }

  /** Writes a run of bytes a page at a time. With a `mask`, only the bits that it sets are changed. */
  writeBytes(address: Int, bytes: Uint8Array, mask?: Uint8Array): void {
    const first = pageNumber(address);
    const start = pageOffset(address);
    if (mask) {
      bytes.forEach((byte, i) => {
        const bits = mask[i] ?? 0;
        if (bits === 0) return;
        const kept = bits === 0xff ? 0 : Number(this.readAt(first, start + i, 1)) & ~bits;
        this.writeAt(first, start + i, 1, kept | (byte & bits));
      });
      return;
    }
    for (let done = 0; done < bytes.length;) {
      const within = (start + done) % PAGE_SIZE;
      const run = bytes.subarray(done, done + PAGE_SIZE - within);
      const page = this.writablePage(pageAfter(first, start + done));
      page.set(run, within);
      if (typeof this.fill !== 'number') page.fill(1, PAGE_SIZE + within, PAGE_SIZE + within + run.length);
      done += run.length;
    }
  }

  /** Takes the contents of a store with the same fill. The two share each page until one writes to it. */
  copyFrom(other: SparseStore): void {
    this.shared = other.shared = new Map(other.pages);
    this.pages = new Map(other.pages);
    this.recent = other.recent = undefined;
  }

  /** Whether a byte has been written. With a constant fill, a write of that same value goes unnoticed. */
  isWritten(address: Int): boolean {
    const page = this.pages.get(pageNumber(address));
    if (!page) return false;
    const offset = pageOffset(address);
    return typeof this.fill === 'number' ? page[offset] !== this.fill : page[PAGE_SIZE + offset] === 1;
  }

  clear(): void {
    this.pages.clear();
    this.shared = this.recent = undefined;
  }

  save(): () => void {
    const saved = new Map(this.pages);
    this.shared = saved;
    this.recent = undefined;
    this.changed = false;
    return () => {
      if (this.changed || this.shared !== saved) this.pages = new Map(saved);
      this.shared = saved;
      this.recent = undefined;
      this.changed = false;
    };
  }

  private readByte(number: Int, offset: number): number {
    const page = this.pages.get(number);
    if (typeof this.fill === 'number') return page?.[offset] ?? this.fill;
    return page?.[PAGE_SIZE + offset]
      ? (page[offset] ?? 0)
      : this.fill(BigInt(number) * BigInt(PAGE_SIZE) + BigInt(offset));
  }

  private writeAcross(first: Int, offset: number, bytes: Uint8Array): void {
    bytes.forEach((byte, i) => this.writeAt(first, offset + i, 1, byte));
  }

  private recentPage(number: Int): StorePage | undefined {
    return number === this.recentNumber ? this.recent : undefined;
  }

  private writablePage(number: Int): StorePage {
    let page = this.pages.get(number);
    if (!page || page === this.shared?.get(number)) {
      this.reserve(PAGE_COST);
      page = page?.slice() ?? this.blankPage();
      this.pages.set(number, page);
      this.changed = true;
    }
    this.recentNumber = number;
    return (this.recent = page);
  }

  private blankPage(): StorePage {
    return typeof this.fill === 'number'
      ? new Uint8Array(PAGE_SIZE).fill(this.fill)
      : new Uint8Array(2 * PAGE_SIZE);
  }
}

export function pageOffset(address: Int): number {
  return low32(address) % PAGE_SIZE;
}

/** Addresses wrap at 64 bits. */
function pageAfter(first: Int, offset: number): Int {
  if (typeof first === 'number' && first < SMALL_INTEGER_LIMIT && offset < SMALL_INTEGER_LIMIT)
    return (first + (offset >> PAGE_BITS)) | 0;
  return toInt((BigInt(first) + BigInt(Math.floor(offset / PAGE_SIZE))) % PAGE_COUNT);
}

export function pageNumber(address: Int): Int {
  return typeof address === 'number' ? Math.floor(address / PAGE_SIZE) : toInt(address / BigInt(PAGE_SIZE));
}

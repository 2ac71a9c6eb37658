import { readInt, writeInt } from '../core/bytes.js';
import { add64, low32, toInt, type Int } from '../core/integer.js';

const PAGE_SIZE = 256;
/** The bytes, the marks and the objects around them. */
const PAGE_COST = 2 * PAGE_SIZE + 256;

/** A page's bytes are followed by one mark for each, set once the byte is written. */
type Page = Uint8Array;

/** Plain storage for a 64-bit address space: a read gives what was last written, else the fill. */
export class SparseStore {
  private pages = new Map<Int, Page>();
  /** Pages that a snapshot holds too. They are copied before the next write. */
  private shared: ReadonlyMap<Int, Page> | undefined;
  private changed = false;

  constructor(
    private readonly fill: number | ((address: Int) => number),
    private readonly reserve: (bytes: number) => void,
  ) {}

  get bytesUsed(): number {
    return this.pages.size * PAGE_COST;
  }

  /** `size` is 1 to 8. */
  read(address: Int, size: number): Int {
    const offset = low32(address) % PAGE_SIZE;
    if (typeof this.fill === 'number' && offset + size <= PAGE_SIZE) {
      const page = this.pages.get(pageNumber(address));
      if (page) return readInt(page, offset, size);
      if (this.fill === 0) return 0;
    }
    if (size === 1) return this.readByte(address);
    const bytes = new Uint8Array(size);
    for (let i = 0; i < size; i++) bytes[i] = this.readByte(add64(address, i));
    return readInt(bytes, 0, size);
  }

  write(address: Int, size: number, value: Int): void {
    const offset = low32(address) % PAGE_SIZE;
    if (offset + size > PAGE_SIZE) {
      const bytes = new Uint8Array(size);
      writeInt(bytes, 0, size, value);
      bytes.forEach((byte, i) => this.write(add64(address, i), 1, byte));
      return;
    }
    const page = this.writablePage(pageNumber(address));
    writeInt(page, offset, size, value);
    if (typeof this.fill !== 'number') page.fill(1, PAGE_SIZE + offset, PAGE_SIZE + offset + size);
  }

  clear(): void {
    this.pages.clear();
    this.shared = undefined;
  }

  save(): () => void {
    const saved = new Map(this.pages);
    this.shared = saved;
    this.changed = false;
    return () => {
      if (this.changed || this.shared !== saved) this.pages = new Map(saved);
      this.shared = saved;
      this.changed = false;
    };
  }

  private readByte(address: Int): number {
    const offset = low32(address) % PAGE_SIZE;
    const page = this.pages.get(pageNumber(address));
    if (typeof this.fill === 'number') return page?.[offset] ?? this.fill;
    return page?.[PAGE_SIZE + offset] ? (page[offset] ?? 0) : this.fill(address);
  }

  private writablePage(number: Int): Page {
    const existing = this.pages.get(number);
    if (existing && existing !== this.shared?.get(number)) return existing;
    this.reserve(PAGE_COST);
    const page = existing?.slice() ?? this.blankPage();
    this.pages.set(number, page);
    this.changed = true;
    return page;
  }

  private blankPage(): Page {
    return typeof this.fill === 'number'
      ? new Uint8Array(PAGE_SIZE).fill(this.fill)
      : new Uint8Array(2 * PAGE_SIZE);
  }
}

function pageNumber(address: Int): Int {
  return typeof address === 'number' ? Math.floor(address / PAGE_SIZE) : toInt(address / BigInt(PAGE_SIZE));
}

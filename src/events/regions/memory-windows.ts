import { readInt, writeInt } from '../../core/bytes.js';
import { releaseEach } from '../../core/closing.js';
import type { Int } from '../../core/integer.js';
import { COST } from '../../interpreter/costs.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import type { RegionChannel, Storage } from '../../namespace/objects.js';
import type { Mapper } from '../../tables/mapper.js';
import { refuseRequest, type Provider } from './channels.js';
import type { RegionInfo } from './handler.js';

const PAGE_SIZE = 4096;
/** The bytes charged for one window's bookkeeping. The mapped memory itself belongs to the host. */
const WINDOW_COST = 256;

/** One mapped part of a region. `start` and `end` are offsets into the region. */
interface Window {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

const NO_WINDOW: Window = { start: 0, end: 0, bytes: new Uint8Array(0) };

export function memoryProvider(mapper: Mapper, interpreter: Interpreter): Provider {
  return { simulated: false, open: (region) => new MemoryWindows(mapper, interpreter, region) };
}

/** A SystemMemory region over the host's memory. It maps only the pages that are touched, and keeps them. */
class MemoryWindows implements RegionChannel {
  readonly storage: Storage = this;
  private readonly windows = new Map<number | string, Window>();
  private last = NO_WINDOW;
  /** How far into its page the region starts. */
  private readonly startInPage: number;

  constructor(
    private readonly mapper: Mapper,
    private readonly interpreter: Interpreter,
    private readonly region: RegionInfo,
  ) {
    this.startInPage = Number(region.address % BigInt(PAGE_SIZE));
  }

  read(offset: number, size: number): Int {
    const { bytes, start } = this.windowFor(offset, size);
    return readInt(bytes, offset - start, size);
  }

  write(offset: number, size: number, value: Int): undefined {
    const { bytes, start } = this.windowFor(offset, size);
    writeInt(bytes, offset - start, size, value);
  }

  transfer = refuseRequest;

  close(): void {
    try {
      releaseEach(this.windows.values(), ({ start, end }) =>
        this.mapper.unmap(this.addressOf(start), end - start),
      );
    } finally {
      this.interpreter.heap.release(this.windows.size * WINDOW_COST);
      this.windows.clear();
      this.last = NO_WINDOW;
    }
  }

  private windowFor(offset: number, size: number): Window {
    const { last } = this;
    if (offset >= last.start && offset + size <= last.end) return last;
    const page = Math.floor((this.startInPage + offset) / PAGE_SIZE);
    const pageStart = page * PAGE_SIZE - this.startInPage;
    const end = Math.min(pageStart + PAGE_SIZE, this.region.length);
    // An access that crosses the page's or the region's end gets a window of its own.
    return (this.last =
      offset + size <= end
        ? this.window(page, Math.max(pageStart, 0), end)
        : this.window(`${offset}+${size}`, offset, offset + size));
  }

  private window(key: number | string, start: number, end: number): Window {
    let window = this.windows.get(key);
    if (!window) {
      const { heap, meter } = this.interpreter;
      meter.count(COST.memoryWindow);
      heap.hold(WINDOW_COST);
      try {
        window = { start, end, bytes: this.mapper.map(this.addressOf(start), end - start) };
      } finally {
        if (!window) heap.release(WINDOW_COST);
      }
      this.windows.set(key, window);
    }
    return window;
  }

  private addressOf(offset: number): bigint {
    return BigInt.asUintN(64, this.region.address + BigInt(offset));
  }
}

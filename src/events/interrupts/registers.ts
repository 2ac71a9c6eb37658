import { callHost } from '../../core/error.js';
import { SparseStore } from '../../hardware/sparse-store.js';
import { immediately, type Procedure } from '../../interpreter/threads/procedure.js';
import { describeAccess } from '../regions/channels.js';
import type { RegionDispatch } from '../regions/dispatch.js';
import type { RegionInfo } from '../regions/handler.js';

/** A block of fixed hardware registers. Offsets and sizes are in bytes. */
export interface RegisterAccess {
  read(offset: number, size: number): Procedure<number>;
  write(offset: number, size: number, value: number): Procedure<void>;
  /** Clears status bits, which hardware does when 1 is written to them. */
  clear(offset: number, size: number, mask: number): Procedure<void>;
  /** Sets bits in simulated registers, as their hardware would. Hardware that the host supplies does so itself. */
  latch(offset: number, size: number, mask: number): Procedure<void>;
}

/** A register block from the FADT. The root's handler serves it, and sees `name` as the region's path. */
export class FixedRegisters implements RegisterAccess {
  constructor(
    private readonly dispatch: RegionDispatch,
    private readonly name: string,
    private readonly block: Pick<RegionInfo, 'space' | 'address' | 'pci'>,
  ) {}

  /** Whether it is plain storage, which does not act on a write as hardware would. */
  get simulated(): boolean {
    return this.dispatch.providerAt(this.block.space)?.simulated ?? false;
  }

  *read(offset: number, size: number): Procedure<number> {
    const value = Number(yield* this.dispatch.accessOnce(this.locate(offset, size)));
    this.publish(offset, size, false, value);
    return value;
  }

  *write(offset: number, size: number, value: number): Procedure<void> {
    yield* this.dispatch.accessOnce(this.locate(offset, size), value);
    this.publish(offset, size, true, value);
  }

  /** Listeners hear of the write that real hardware would get. */
  *clear(offset: number, size: number, mask: number): Procedure<void> {
    if (!this.simulated) return yield* this.write(offset, size, mask);
    yield* this.update(offset, size, (bits) => bits & ~mask);
    this.publish(offset, size, true, mask);
  }

  *latch(offset: number, size: number, mask: number): Procedure<void> {
    if (this.simulated) yield* this.update(offset, size, (bits) => bits | mask);
  }

  private *update(offset: number, size: number, change: (bits: number) => number): Procedure<void> {
    const range = this.locate(offset, size);
    yield* this.dispatch.accessOnce(range, change(Number(yield* this.dispatch.accessOnce(range))));
  }

  private publish(offset: number, size: number, write: boolean, value: number): void {
    for (const listener of this.dispatch.registerListeners.all) {
      const access = describeAccess(this.locate(offset, size), 0, size, undefined, write, value);
      callHost('a register listener', () => listener(access));
    }
  }

  private locate(offset: number, length: number) {
    const { space, address, pci } = this.block;
    return {
      path: this.name,
      space,
      address: BigInt.asUintN(64, address + BigInt(offset)),
      length,
      ...(pci && { pci }),
    };
  }
}

/** The GPE block of a machine without a FADT. It is in no address space. */
export class PrivateRegisters implements RegisterAccess {
  readonly store = new SparseStore(0, () => undefined);

  read(offset: number, size: number): Procedure<number> {
    return immediately(() => Number(this.store.read(offset, size)));
  }

  write(offset: number, size: number, value: number): Procedure<void> {
    return immediately(() => this.store.write(offset, size, value));
  }

  *clear(offset: number, size: number, mask: number): Procedure<void> {
    yield* this.write(offset, size, (yield* this.read(offset, size)) & ~mask);
  }

  *latch(offset: number, size: number, mask: number): Procedure<void> {
    yield* this.write(offset, size, (yield* this.read(offset, size)) | mask);
  }
}

/**
 * Status bits with their enable bits (ACPI 6.5, 4.8.3.1 and 4.8.5.1). The first half of a block is
 * status and the second enable. PM1 may be split over two blocks, which count as one.
 */
export class EventRegisters {
  constructor(
    private readonly blocks: readonly RegisterAccess[],
    /** Bytes in each half. */
    private readonly half: number,
    /** Bytes in one register. */
    readonly size: 1 | 2,
  ) {}

  /** How many status registers there are. */
  get count(): number {
    return Math.floor(this.half / this.size);
  }

  *status(index: number): Procedure<number> {
    let bits = 0;
    for (const block of this.blocks) bits |= yield* block.read(index * this.size, this.size);
    return bits;
  }

  *clear(index: number, mask: number): Procedure<void> {
    for (const block of this.blocks) yield* block.clear(index * this.size, this.size, mask);
  }

  *disableAll(): Procedure<void> {
    for (let index = 0; index < this.count; index++) yield* this.setEnabled(index, 0);
  }

  *clearAll(): Procedure<void> {
    for (let index = 0; index < this.count; index++) yield* this.clear(index, 2 ** (8 * this.size) - 1);
  }

  *latch(index: number, mask: number): Procedure<void> {
    const [block] = this.blocks;
    if (block) yield* block.latch(index * this.size, this.size, mask);
  }

  *setEnabled(index: number, bits: number): Procedure<void> {
    for (const block of this.blocks) yield* block.write(this.half + index * this.size, this.size, bits);
  }
}

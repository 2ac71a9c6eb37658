import { AmlError } from '../core/error.js';
import { describePlace } from './content.js';
import { readHeader } from './layouts/header.js';
import type { Mapper } from './mapper.js';
import type { TableSlot } from './table.js';

/** Gives access to the bytes of tables. It maps and unmaps those that are in physical memory. */
export class Views {
  /** The original bytes of each copied table that has been handed out for writing. */
  private readonly originals = new WeakMap<Uint8Array, Uint8Array>();

  constructor(private readonly mapper: Mapper) {}

  acquire(slot: TableSlot): Uint8Array {
    const { content } = slot;
    return (slot.view ??=
      content.origin === 'physical' ? this.mapper.map(content.address, slot.length) : content.bytes);
  }

  /** Like `acquire`, but refuses physical memory that now holds something else. */
  acquireChecked(slot: TableSlot): Uint8Array {
    const view = this.acquire(slot);
    const { signature, length } = readHeader(view);
    if (slot.origin !== 'physical' || (signature === slot.signature && length === slot.length)) return view;
    this.release(slot);
    throw new AmlError(
      'AE_BAD_HEADER',
      `${slot.label} ${describePlace(slot.content)} has been overwritten since it was installed`,
    );
  }

  release(slot: TableSlot): void {
    const { content, view } = slot;
    slot.view = undefined;
    if (view && content.origin === 'physical') this.mapper.unmap(content.address, slot.length);
  }

  /** Reads a table without changing its state. */
  peek<T>(slot: TableSlot, read: (bytes: Uint8Array) => T): T {
    const { content, view } = slot;
    if (content.origin !== 'physical') return read(content.bytes);
    return view ? read(view) : this.mapper.peek(content.address, slot.length, read);
  }

  /** Notes that the table may be written from now on. Snapshots copy only such tables. */
  expectWrites({ content }: TableSlot): void {
    if (content.origin === 'physical' || this.originals.has(content.bytes)) return;
    this.originals.set(content.bytes, content.bytes.slice());
  }

  /** Returns a function that gives the bytes as they are now. It needs no copy of a table that nobody could write yet. */
  preserve(slot: TableSlot): () => Uint8Array {
    const { content } = slot;
    if (content.origin !== 'physical' && !this.originals.has(content.bytes))
      return () => this.originals.get(content.bytes) ?? content.bytes;
    const copy = this.peek(slot, (bytes) => new Uint8Array(bytes));
    return () => copy;
  }

  /** Saves the bytes of the copied tables. The host must save physical memory itself. */
  saveBytes(slots: readonly TableSlot[]): () => void {
    const saved = slots.flatMap(({ content }) => {
      if (content.origin === 'physical') return [];
      const { bytes } = content;
      return [{ bytes, copy: this.originals.has(bytes) ? bytes.slice() : undefined }];
    });
    return () => {
      for (const { bytes, copy = this.originals.get(bytes) } of saved) if (copy) bytes.set(copy);
    };
  }
}

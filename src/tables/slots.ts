import { TableSlot, type Status } from './table.js';

/** The rough size in bytes of the bookkeeping for one table. */
const SLOT_OVERHEAD = 1024;

/** What a table counts against `limits.totalMemory`. The host's own tables fall under `limits.inputSize`. */
export function cost({ atRunTime, content }: Status): number {
  if (!atRunTime) return 0;
  return SLOT_OVERHEAD + (content.origin === 'physical' ? 0 : content.header.length);
}

/** The installed tables: their numbers, their labels, and an index by content. */
export class Slots {
  bytesUsed = 0;
  private readonly byIndex = new Map<number, TableSlot>();
  private readonly byHash = new Map<number, readonly TableSlot[]>();
  private labelCounts = new Map<string, number>();
  private nextIndex = 0;
  private list: readonly TableSlot[] | undefined;
  private firsts: ReadonlyMap<string, TableSlot> | undefined;

  get all(): readonly TableSlot[] {
    return (this.list ??= Object.freeze([...this.byIndex.values()]));
  }

  get size(): number {
    return this.byIndex.size;
  }

  /** The machine's DSDT. AML may load further tables under that signature. */
  get dsdt(): TableSlot | undefined {
    return this.all.find((slot) => slot.signature === 'DSDT' && !slot.status.atRunTime);
  }

  /**
   * Finds the first table with a signature. The answer is cached, because every access to a `Lock` field
   * looks up the FACS.
   */
  first(signature: string): TableSlot | undefined {
    this.firsts ??= new Map(this.all.toReversed().map((slot) => [slot.signature, slot]));
    return this.firsts.get(signature);
  }

  at(index: number): TableSlot | undefined {
    return this.byIndex.get(index);
  }

  withHash(hash: number): readonly TableSlot[] {
    return this.byHash.get(hash) ?? [];
  }

  /** The slot that `add` would make, without taking its number or label. */
  preview(status: Status): TableSlot {
    const stem = labelStem(status);
    const count = this.nextNumber(status);
    // Even the first SSDT is numbered, because most machines have several and a label must never change.
    return new TableSlot(this.nextIndex, count > 1 || stem === 'SSDT' ? `${stem}${count}` : stem, status);
  }

  add(status: Status): TableSlot {
    const slot = this.preview(status);
    this.labelCounts.set(labelStem(status), this.nextNumber(status));
    this.nextIndex++;
    this.insert(slot);
    return slot;
  }

  copyFrom(other: Slots, statusOf: (slot: TableSlot) => Status): void {
    for (const slot of other.all) this.insert(new TableSlot(slot.index, slot.label, statusOf(slot)));
    this.nextIndex = other.nextIndex;
    this.labelCounts = new Map(other.labelCounts);
  }

  remove(slot: TableSlot): void {
    this.unlink(slot);
    this.byIndex.delete(slot.index);
    this.list = this.firsts = undefined;
  }

  /** Gives a slot a status with new content, and updates the index by hash to match. */
  replace(slot: TableSlot, status: Status): void {
    this.unlink(slot);
    slot.status = status;
    this.insert(slot);
  }

  /** Saves everything but the slots' views, and returns the function that restores it. */
  save(): () => void {
    const { nextIndex } = this;
    const labelCounts = new Map(this.labelCounts);
    const statuses = this.all.map((slot) => [slot, slot.status] as const);
    return () => {
      this.nextIndex = nextIndex;
      this.labelCounts = new Map(labelCounts);
      this.byIndex.clear();
      this.byHash.clear();
      this.bytesUsed = 0;
      this.list = this.firsts = undefined;
      for (const [slot, status] of statuses) {
        slot.status = status;
        this.insert(slot);
      }
    };
  }

  /** The machine's own number is used if it is still free, so a table that is left out leaves a gap. */
  private nextNumber(status: Status): number {
    return Math.max((this.labelCounts.get(labelStem(status)) ?? 0) + 1, status.placement.instance ?? 0);
  }

  private insert(slot: TableSlot): void {
    const { hash } = slot.content;
    this.byIndex.set(slot.index, slot);
    this.byHash.set(hash, [...this.withHash(hash), slot]);
    this.bytesUsed += cost(slot.status);
    this.list = this.firsts = undefined;
  }

  private unlink(slot: TableSlot): void {
    const { hash } = slot.content;
    const others = this.withHash(hash).filter((other) => other !== slot);
    if (others.length > 0) this.byHash.set(hash, others);
    else this.byHash.delete(hash);
    this.bytesUsed -= cost(slot.status);
  }
}

function labelStem({ content }: Status): string {
  return content.header.signature.replace(/[^!-~]/g, '_');
}

import { bytesToText } from '../core/bytes.js';
import { AmlError, callHost, type FaultReporter } from '../core/error.js';
import type { Limits } from '../core/limits.js';
import { Listeners, type Muting } from '../core/listeners.js';
import { noting, type Steps } from '../core/steps.js';
import { plural } from '../core/text.js';
import type { SourceMap } from '../core/source-map.js';
import type { PhysicalMemory } from '../hardware/physical-memory.js';
import { Admission, refusal, type Purpose, type TableOverride } from './admission.js';
import { attempt } from './checks.js';
import {
  describePlace,
  fromBuffer,
  fromMemory,
  fromRunTime,
  type Candidate,
  type Content,
} from './content.js';
import { readFadt, type Fadt } from './layouts/fadt.js';
import { findTable } from './find.js';
import { hasValidChecksum, HEADER_SIZE } from './layouts/header.js';
import type { InputTable } from './files/input.js';
import { Mapper } from './mapper.js';
import type { TableMemory } from './memory.js';
import { Slots } from './slots.js';
import type { BootPlacement, FirmwareTable, TableSlot, Table, TableInfo } from './table.js';
import { Views } from './views.js';
import { listTables } from './layouts/root.js';

export interface TableEvent {
  readonly kind: 'install' | 'uninstall' | 'load' | 'unload';
  readonly table: TableInfo;
}

interface TableManagerOptions {
  readonly memory?: PhysicalMemory | undefined;
  readonly limits: Limits;
  readonly report: FaultReporter;
  readonly muting: Muting;
  readonly override?: TableOverride | undefined;
}

/**
 * Manages the life cycle of tables, without interpreting any AML. A table is either installed (known, but not
 * mapped) or validated (mapped, with its checksum verified). Whether it is loaded is a separate flag.
 */
export class TableManager {
  readonly listeners: Listeners<(event: TableEvent) => void>;
  private readonly slots = new Slots();
  private readonly fadts = new WeakMap<Content, Fadt>();
  private readonly limits: Limits;
  private readonly report: FaultReporter;
  private readonly views: Views;
  private readonly admission: Admission;

  constructor({ memory, limits, report, override, muting }: TableManagerOptions) {
    this.listeners = new Listeners(muting);
    this.limits = limits;
    this.report = report;
    const mapper = new Mapper(memory);
    this.views = new Views(mapper);
    this.admission = new Admission(this.slots, this.views, mapper, limits, report, override);
  }

  /** The tables, in the order of their indexes. */
  get all(): readonly Table[] {
    return this.slots.all;
  }

  /** The bytes that the tables installed at run time count against `limits.totalMemory`. */
  get bytesUsed(): number {
    return this.slots.bytesUsed;
  }

  byIndex(index: number): Table {
    const slot = this.slots.at(index);
    if (!slot) throw new AmlError('AE_NOT_FOUND', `no table has the index ${index}`);
    return slot;
  }

  find(signature: string, oemId = '', oemTableId = ''): Table | undefined {
    return findTable(this.all, signature, oemId, oemTableId);
  }

  /** Copies a table's bytes without changing its state. */
  copy(table: Table): Uint8Array {
    return this.views.peek(this.slotOf(table), (bytes) => new Uint8Array(bytes));
  }

  /** Returns a function that gives the table's present bytes, whatever is written to it later. They are only for reading. */
  preserve(table: Table): () => Uint8Array {
    return this.views.preserve(this.slotOf(table));
  }

  /** Installs a copy of each of another instance's tables, under the same index and label. */
  copyFrom(other: TableManager): void {
    this.slots.copyFrom(other.slots, (slot) => ({
      ...slot.status,
      content: { ...slot.content, origin: 'buffer', bytes: other.copy(slot) },
      useCount: 0,
      hostUseCount: 0,
      loadedHeader: undefined,
    }));
  }

  /** Adds the dynamic tables that are not loaded yet to those that the boot loads. */
  autoloadDynamic(): void {
    for (const slot of this.slots.all) if (slot.dynamic && !slot.loaded) slot.update({ autoload: true });
  }

  fadt(): Fadt | undefined {
    const slot = this.slots.first('FACP');
    return slot && this.decodeFadt(slot);
  }

  private decodeFadt(table: Table): Fadt {
    const slot = this.slotOf(table);
    const fadt = this.fadts.get(slot.content) ?? this.views.peek(slot, readFadt);
    this.fadts.set(slot.content, fadt);
    return fadt;
  }

  facs(): Table | undefined {
    return this.slots.first('FACS');
  }

  /** Gives `undefined` if the override refuses the table. */
  install({ bytes, address, source, map, load, ...placement }: InputTable): Table | undefined {
    return this.admit(fromBuffer(bytes, address, source, map), load ? 'boot' : 'keep', placement);
  }

  /** Gives `undefined` if the override refuses the table. */
  *installAt(
    memory: TableMemory,
    address: bigint,
    signature?: string,
    placement?: Partial<BootPlacement>,
  ): Steps<Table | undefined> {
    return this.admit(yield* fromMemory(memory, this.limits, address, signature), 'boot', placement);
  }

  /** Installs a table for the `Load` operator. Bytes after the table's end are ignored. */
  installAtRunTime(bytes: Uint8Array, map?: SourceMap): Table {
    const candidate = fromRunTime(bytes, map);
    const table = this.admit(candidate, 'run-time');
    if (!table) throw refusal(candidate.content);
    return table;
  }

  /** Installs the tables that the RSDP leads to. One that is faulty is skipped with a diagnostic. */
  *discover(memory: TableMemory, rsdp?: bigint): Steps<void> {
    const { limits, report } = this;
    const install = (address: bigint, signature?: string) =>
      noting(this.installAt(memory, address, signature, { order: 'root-table' }), (fault) =>
        report(fault, 'table skipped'),
      );
    for (const address of yield* listTables(memory, limits, report, rsdp)) {
      const table = yield* install(address);
      if (table?.signature !== 'FACP') continue;
      const { dsdt, facs } = this.decodeFadt(table);
      if (dsdt) yield* install(dsdt, 'DSDT');
      else report(new AmlError('AE_NOT_FOUND', 'the FADT gives no address for the DSDT'));
      if (facs) yield* install(facs, 'FACS');
    }
  }

  validate(table: Table): void {
    this.validatedView(this.slotOf(table));
  }

  invalidate(table: Table): void {
    this.views.release(this.requireUnused(table, 'invalidated'));
  }

  uninstall(table: Table): void {
    const slot = this.requireUnused(table, 'uninstalled');
    this.views.release(slot);
    this.slots.remove(slot);
    this.emit('uninstall', slot);
  }

  override(table: Table, replacement: Uint8Array | bigint, source?: string): void {
    const slot = this.requireUnused(table, 'overridden');
    if (slot.view) {
      throw new AmlError(
        'AE_ACCESS',
        `${slot.label} cannot be overridden while validated; invalidate it first`,
      );
    }
    this.admission.replace(slot, replacement, source);
    if (!slot.checksumValid) this.reportChecksum(slot);
  }

  /** The tables that were not made at run time. One that the firmware lists twice is here twice. */
  firmware(): FirmwareTable[] {
    return this.slots.all.flatMap((slot) => {
      const { index, label, dynamic } = slot;
      const { atRunTime, upgrade, repeats = 0 } = slot.status;
      if (atRunTime) return [];
      const bytes = this.copy(slot);
      return Array.from({ length: repeats + 1 }, () => ({ index, label, dynamic, upgrade, bytes }));
    });
  }

  /** Puts a table from an archive in the place of `table`, or after all others. */
  upgrade(table: Table | undefined, bytes: Uint8Array, source: string): Table | undefined {
    if (!table) {
      const added = this.admit(fromBuffer(bytes, undefined, source), 'boot');
      added?.update({ upgrade: added.status.upgrade ?? {}, repeats: 0 });
      return added;
    }
    const slot = this.slotOf(table);
    const upgrade = slot.status.upgrade ?? { original: this.copy(slot) };
    this.invalidate(slot);
    this.override(slot, bytes, source);
    slot.update({ upgrade });
    return slot;
  }

  /** Validates the table, and gives the host its live bytes, which stay valid until the matching `put`. */
  get(table: Table): Uint8Array {
    const slot = this.slotOf(table);
    const view = this.hold(slot);
    slot.update({ hostUseCount: slot.status.hostUseCount + 1 });
    return view;
  }

  put(table: Table): void {
    const slot = this.slotOf(table);
    if (!this.isHeldByHost(slot)) {
      throw new AmlError('AE_NOT_ACQUIRED', `${slot.label} is put more often than it was got`);
    }
    slot.update({ hostUseCount: slot.status.hostUseCount - 1 });
    this.release(slot);
  }

  isHeldByHost(table: Table): boolean {
    return this.slotOf(table).status.hostUseCount > 0;
  }

  /**
   * Like `get`, but for the engine's own use. It is counted separately, so that the host's `put` cannot unmap
   * the bytes.
   */
  hold(table: Table): Uint8Array {
    const slot = this.slotOf(table);
    const view = this.validatedView(slot);
    this.views.expectWrites(slot);
    slot.update({ useCount: slot.useCount + 1 });
    return view;
  }

  /** Undoes one `hold`. The table is invalidated when its use count reaches 0. */
  release(table: Table): void {
    const slot = this.slotOf(table);
    slot.update({ useCount: slot.useCount - 1 });
    if (slot.useCount === 0) this.views.release(slot);
  }

  /** Holds the table, and gives the bytes to run. */
  markLoaded(table: Table): Uint8Array {
    const slot = this.slotOf(table);
    if (!slot.holdsAml)
      throw new AmlError('AE_BAD_SIGNATURE', `${slot.label} is a data table and holds no AML`);
    if (slot.loaded) throw new AmlError('AE_ALREADY_EXISTS', `${slot.label} is already loaded`);
    const view = this.validatedView(slot);
    slot.update({ useCount: slot.useCount + 1, loadedHeader: bytesToText(view, 0, HEADER_SIZE) });
    // Mapped bytes are copied, because code can outlive the mapping: a method may unload its own table, and a
    // snapshot may keep the code.
    const code = slot.origin === 'physical' ? new Uint8Array(view) : view;
    this.emit('load', slot);
    return code;
  }

  markUnloaded(table: Table): void {
    const slot = this.slotOf(table);
    if (!slot.loaded) throw new AmlError('AE_NOT_EXIST', `${slot.label} is not loaded`);
    slot.update({ loadedHeader: undefined });
    this.release(slot);
    this.emit('unload', slot);
  }

  /** Some firmware overwrites the DSDT once the system runs. Each change is reported once. */
  checkDsdt(): void {
    const { dsdt } = this.slots;
    if (!dsdt?.view || !dsdt.loaded) return;
    const header = bytesToText(dsdt.view, 0, HEADER_SIZE);
    if (header === dsdt.status.loadedHeader) return;
    dsdt.update({ loadedHeader: header });
    const reason = `the header of the DSDT ${describePlace(dsdt.content)} has changed since it was loaded`;
    this.report(new AmlError('AE_BAD_HEADER', reason), 'the table may be corrupted or replaced');
  }

  /** The returned function restores the present state, any number of times. It tells no listener. */
  save(): () => void {
    const { all } = this.slots;
    const validated = new Map(all.filter((slot) => slot.view).map((slot) => [slot, slot.content]));
    const restoreSlots = this.slots.save();
    const restoreBytes = this.views.saveBytes(all);
    return () => {
      for (const slot of this.slots.all) if (validated.get(slot) !== slot.content) this.views.release(slot);
      restoreSlots();
      restoreBytes();
      for (const slot of validated.keys()) this.views.acquire(slot);
    };
  }

  private admit(
    offered: Candidate,
    purpose: Purpose,
    placement?: Partial<BootPlacement>,
  ): TableSlot | undefined {
    const admitted = this.admission.admit(offered, purpose, { order: 'given', dynamic: false, ...placement });
    if (!admitted?.isNew) return admitted?.slot;
    const { slot } = admitted;
    if (!slot.checksumValid) this.reportChecksum(slot);
    this.emit('install', slot);
    return slot;
  }

  private validatedView(slot: TableSlot): Uint8Array {
    if (slot.view) return slot.view;
    const view = this.views.acquireChecked(slot);
    // Only physical memory is summed again, since it may have changed after the table was installed.
    if (slot.origin === 'physical' && hasValidChecksum(view) !== slot.checksumValid) {
      slot.update({ checksumValid: !slot.checksumValid });
      if (!slot.checksumValid) this.reportChecksum(slot);
    }
    return view;
  }

  private slotOf(table: Table): TableSlot {
    const slot = this.slots.at(table.index);
    if (slot === table) return slot;
    throw new AmlError('AE_NOT_FOUND', `${table.label} is not installed`);
  }

  private requireUnused(table: Table, verb: string): TableSlot {
    const slot = this.slotOf(table);
    if (slot.useCount === 0) return slot;
    const remedy = this.isHeldByHost(slot) ? '; put it first' : ' in AML';
    const obstacle = slot.loaded
      ? 'is loaded; unload it first'
      : `has ${plural(slot.useCount, 'user')}${remedy}`;
    throw new AmlError('AE_ACCESS', `${slot.label} cannot be ${verb} while it ${obstacle}`);
  }

  private reportChecksum(slot: TableSlot): void {
    const reason = `${slot.label} ${describePlace(slot.content)} has a wrong checksum`;
    this.report(new AmlError('AE_BAD_CHECKSUM', reason), 'used anyway');
  }

  /** The change has already happened, so an error from a listener is reported instead of thrown. */
  private emit(kind: TableEvent['kind'], slot: TableSlot): void {
    if (this.listeners.all.length === 0) return;
    const event = Object.freeze({ kind, table: slot.info() });
    for (const listener of this.listeners.all) {
      attempt(this.report, 'ignored', () =>
        callHost(`a listener for the ${kind} of ${slot.label}`, () => listener(event)),
      );
    }
  }
}

import { badArgument, checkUint64 } from '../../core/arguments.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { runSteps, runStepsAsync, type Steps } from '../../core/steps.js';
import { quote } from '../../core/text.js';
import type { SourceMap } from '../../core/source-map.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import { findEcdt } from '../boot/initialize.js';
import type { Kernel } from '../kernel/kernel.js';
import { arrange } from '../boot/order/arrange.js';
import type { Ecdt } from '../../tables/layouts/ecdt.js';
import type { Fadt } from '../../tables/layouts/fadt.js';
import { readGroups, readTables, type TableInput } from '../../tables/files/input.js';
import type { TableEvent } from '../../tables/manager.js';
import type { Table, TableInfo } from '../../tables/table.js';
import { applyUpgrade } from '../../tables/upgrade/apply.js';
import { tableMemory } from './table-memory.js';

/** Names a table by index, by label (`DSDT`, `SSDT2`), by signature (the first match), or by its `TableInfo`. */
export type TableId = number | string | Pick<TableInfo, 'index'>;

/** The life cycle of tables. */
export class TablesView {
  readonly #kernel: Kernel;

  /** @internal */
  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  list(): TableInfo[] {
    this.#kernel.tables.checkDsdt();
    return this.#kernel.tables.all.map((table) => table.info());
  }

  /** Gives `undefined` when there is no such table. */
  find(id: TableId): TableInfo | undefined {
    return this.#find(id)?.info();
  }

  /** Ties the table's bytes to lines of ASL. Gives `undefined` if there is no such table, or its source is unknown. */
  sourceMap(id: TableId): SourceMap | undefined {
    return this.#find(id)?.content.map;
  }

  /** The decoded FADT, if there is one. */
  fadt(): Fadt | undefined {
    return this.#kernel.tables.fadt();
  }

  /** The ECDT, decoded, if one is installed. */
  ecdt(): Ecdt | undefined {
    return findEcdt(this.#kernel);
  }

  /** Installs each table of the input. A cpio archive upgrades those before it, as in Linux. Nothing is loaded yet. */
  install(input: TableInput): TableInfo[] {
    const { tables, limits, diagnostics, options } = this.#kernel;
    const report = diagnostics.reportInput;
    const installed = readGroups(input, limits, report).flatMap((group) => [
      ...arrange(group, options, report).flatMap((table) => tables.install(table) ?? []),
      ...(group.upgrade ? applyUpgrade(tables, group.upgrade.files, group.upgrade.source, report) : []),
    ]);
    return [...new Set(installed)].map((table) => table.info());
  }

  /** Installs the table at a physical address. Gives `undefined` if `overrideTable` refuses it. */
  installAt(address: bigint | number): TableInfo | undefined {
    return runSteps(this.#installAt(address));
  }

  async installAtAsync(address: bigint | number, options: Cancellable = {}): Promise<TableInfo | undefined> {
    return runStepsAsync(this.#installAt(address), signalOf(options));
  }

  /** Installs the tables that the RSDP leads to. Without an address, it scans the BIOS areas for one. */
  discover(rsdp?: bigint | number): TableInfo[] {
    return runSteps(this.#discover(rsdp));
  }

  /** Like `discover`, but the memory or the SystemMemory handler may return promises. */
  discoverAsync(options?: Cancellable): Promise<TableInfo[]>;
  discoverAsync(rsdp: bigint | number | undefined, options?: Cancellable): Promise<TableInfo[]>;
  async discoverAsync(
    first?: bigint | number | Cancellable,
    options: Cancellable = {},
  ): Promise<TableInfo[]> {
    if (typeof first === 'object') return runStepsAsync(this.#discover(undefined), signalOf(first));
    return runStepsAsync(this.#discover(first), signalOf(options));
  }

  validate(id: TableId): void {
    this.#kernel.tables.validate(this.#get(id));
  }

  invalidate(id: TableId): void {
    this.#kernel.tables.invalidate(this.#get(id));
  }

  uninstall(id: TableId): void {
    this.#kernel.tables.uninstall(this.#get(id));
  }

  /** Replaces a table that is only installed, with bytes or with the table at a physical address. */
  override(id: TableId, replacement: Uint8Array | bigint | number): void {
    const isAddress = typeof replacement === 'number' || typeof replacement === 'bigint';
    this.#kernel.tables.override(
      this.#get(id),
      isAddress ? checkUint64('the address', replacement) : replacement,
    );
  }

  /** Returns the table's own bytes, not a copy. They stay valid until the matching `put`. */
  get(id: TableId): Uint8Array {
    return this.#kernel.tables.get(this.#get(id));
  }

  put(id: TableId): void {
    this.#kernel.tables.put(this.#get(id));
  }

  /** A copy of the table's bytes. The table's state stays as it was. */
  read(id: TableId): Uint8Array {
    const { tables } = this.#kernel;
    const table = this.#get(id);
    const { state } = table;
    // The host's memory may be a Node `Buffer`, whose `slice` does not copy.
    const bytes = new Uint8Array(tables.get(table));
    tables.put(table);
    if (state === 'validated') tables.validate(table);
    return bytes;
  }

  /** Runs an installed table into the namespace, or installs one from its bytes and runs that. */
  load(table: TableId | Uint8Array): TableInfo {
    return this.#kernel.run('loading a table', this.#load(table));
  }

  async loadAsync(table: TableId | Uint8Array, options: Cancellable = {}): Promise<TableInfo> {
    return this.#kernel.runAsync('loading a table', this.#load(table), options);
  }

  /** Removes the table's objects. It stays installed, and can be loaded again. */
  unload(id: TableId): void {
    this.#kernel.run('unloading a table', this.#kernel.loader.unload(this.#get(id).index));
  }

  async unloadAsync(id: TableId, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync(
      'unloading a table',
      this.#kernel.loader.unload(this.#get(id).index),
      options,
    );
  }

  /** Calls `listener` on each install, uninstall, load and unload. Returns a function that removes it. */
  onChange(listener: (event: TableEvent) => void): () => void {
    return this.#kernel.tables.listeners.add(listener);
  }

  *#installAt(address: bigint | number): Steps<TableInfo | undefined> {
    const checked = checkUint64('the address', address);
    return (yield* this.#kernel.tables.installAt(tableMemory(this.#kernel), checked))?.info();
  }

  *#discover(rsdp: bigint | number | undefined): Steps<TableInfo[]> {
    const checked = rsdp === undefined ? undefined : checkUint64('the address', rsdp);
    yield* this.#kernel.tables.discover(tableMemory(this.#kernel), checked);
    return this.list();
  }

  *#load(source: TableId | Uint8Array): Procedure<TableInfo> {
    const { tables, limits, diagnostics, loader } = this.#kernel;
    let table: Table;
    if (ArrayBuffer.isView(source)) {
      const [only, ...others] = readTables(source, limits, diagnostics.report);
      if (!only || others.length > 0) {
        throw new AmlError('AE_BAD_PARAMETER', 'load takes one table; install several, and load each');
      }
      table = tables.installAtRunTime(only.bytes, only.map);
    } else {
      table = this.#get(source);
    }
    yield* diagnostics.during('load', loader.loadForHost(table));
    return table.info();
  }

  #find(id: unknown): Table | undefined {
    const { all } = this.#kernel.tables;
    if (typeof id === 'string') {
      const wanted = id.toUpperCase();
      return (
        all.find(({ label }) => label.toUpperCase() === wanted) ??
        all.find(({ signature }) => signature === wanted)
      );
    }
    const index = typeof id === 'object' && id !== null && 'index' in id ? id.index : id;
    if (typeof index !== 'number') throw badArgument('a table', 'given by its index, label or record', id);
    return all.find((table) => table.index === index);
  }

  #get(id: TableId): Table {
    const table = this.#find(id);
    if (table) return table;
    const name =
      typeof id === 'string' ? quote(id) : `with the index ${typeof id === 'number' ? id : id.index}`;
    throw new AmlError('AE_NOT_FOUND', `no table ${name} is installed`);
  }
}

import { isDataTable } from '../core/signatures.js';
import type { Content, TableOrigin } from './content.js';
import type { TableHeader } from './layouts/header.js';

/** `installed`: known, with nothing mapped. `validated`: mapped, and its checksum verified. */
export type TableState = 'installed' | 'validated';

/**
 * Where a table's place in the order came from. `given`: the host's list, or the AML that installed it.
 * `root-table`: the XSDT or RSDT. `linux`: the order in which Linux lists its tables. `file-name`: the number in
 * its file's name. `assumed`: nothing records it, so it follows the tables that it needs.
 */
export type TableOrder = 'given' | 'root-table' | 'linux' | 'file-name' | 'assumed';

/** What is known of a table's part in its machine's boot. */
export interface BootPlacement {
  readonly order: TableOrder;
  readonly dynamic: boolean;
  /** The machine's own number for it, among the tables with its signature. */
  readonly instance?: number | undefined;
  /** The address that AML loads it from. */
  readonly loadAddress?: bigint | undefined;
}

/** One table, as it was when this record was made. */
export interface TableInfo extends TableHeader {
  /** The table's number. No other table takes it, even after this one is uninstalled. */
  readonly index: number;
  /** A stable, unique name that is safe to print: `DSDT`, `SSDT1`, `SSDT2`, `UEFI`, `UEFI2`. */
  readonly label: string;
  /** Its physical address, or the one that its dump gave. */
  readonly address: bigint | undefined;
  readonly origin: TableOrigin;
  /** The file that it came from. */
  readonly source: string | undefined;
  readonly state: TableState;
  /** Whether its AML has been run into the namespace. */
  readonly loaded: boolean;
  /** Whether boot loads it. */
  readonly autoload: boolean;
  /** Where its place in the order came from. */
  readonly order: TableOrder;
  /** Whether the input holds it as a table that AML loads, so that `Load` can be given it. */
  readonly dynamic: boolean;
  /** Whether it may be loaded: it is not a known data table. */
  readonly holdsAml: boolean;
  /** Whether it replaces the table that was first offered. */
  readonly overridden: boolean;
  /** Whether the checksum is right. It is always true for the FACS, which has no checksum. */
  readonly checksumValid: boolean;
  /**
   * The count of `get` calls without a matching `put`. Being loaded counts as one, and so does each
   * `DataTableRegion` in use.
   */
  readonly useCount: number;
}

/** A live handle on an installed table. Only the manager changes it. */
export interface Table extends Omit<TableInfo, 'oemRevision' | 'creatorId' | 'creatorRevision'> {
  readonly loadAddress: bigint | undefined;
  readonly content: Content;
  info(): TableInfo;
}

/** A table as the firmware offers it to an operating system. */
export interface FirmwareTable
  extends Pick<TableInfo, 'index' | 'label' | 'dynamic'>, Pick<Status, 'upgrade'> {
  readonly bytes: Uint8Array;
}

/** The changing state of a table. It is replaced and never edited, so a snapshot needs no copy of it. */
export interface Status {
  readonly content: Content;
  readonly placement: BootPlacement;
  readonly autoload: boolean;
  readonly overridden: boolean;
  /** Set if an archive gave the table. `original` is the one that it replaced, if any. */
  readonly upgrade?: { readonly original?: Uint8Array } | undefined;
  /** How many more times the firmware lists the same bytes. */
  readonly repeats?: number;
  /** Whether AML installed it, so that it counts against `limits.totalMemory`. */
  readonly atRunTime: boolean;
  readonly checksumValid: boolean;
  readonly useCount: number;
  /**
   * The part of `useCount` that comes from the host's `get` calls. The host may `put` only that many times.
   */
  readonly hostUseCount: number;
  /** While loaded, the header's bytes as last seen. */
  readonly loadedHeader: string | undefined;
}

/** The manager's mutable record of an installed table. Other code sees it as a `Table`. */
export class TableSlot implements Table {
  /** The bytes, while validated. */
  view: Uint8Array | undefined = undefined;

  constructor(
    readonly index: number,
    readonly label: string,
    public status: Status,
  ) {}

  get content(): Content {
    return this.status.content;
  }
  get signature(): string {
    return this.content.header.signature;
  }
  get revision(): number {
    return this.content.header.revision;
  }
  get length(): number {
    return this.content.header.length;
  }
  get oemId(): string {
    return this.content.header.oemId;
  }
  get oemTableId(): string {
    return this.content.header.oemTableId;
  }
  get address(): bigint | undefined {
    return this.content.address;
  }
  get origin(): TableOrigin {
    return this.content.origin;
  }
  get source(): string | undefined {
    return this.content.source;
  }
  get state(): TableState {
    return this.view ? 'validated' : 'installed';
  }
  get loaded(): boolean {
    return this.status.loadedHeader !== undefined;
  }
  get autoload(): boolean {
    return this.status.autoload;
  }
  get order(): TableOrder {
    return this.status.placement.order;
  }
  get dynamic(): boolean {
    return this.status.placement.dynamic;
  }
  get loadAddress(): bigint | undefined {
    return this.status.placement.loadAddress;
  }
  get holdsAml(): boolean {
    return !isDataTable(this.signature);
  }
  get overridden(): boolean {
    return this.status.overridden;
  }
  get checksumValid(): boolean {
    return this.status.checksumValid;
  }
  get useCount(): number {
    return this.status.useCount;
  }

  update(changes: Partial<Status>): void {
    this.status = { ...this.status, ...changes };
  }

  info(): TableInfo {
    const { index, label, address, origin, source, state, loaded, order, dynamic, holdsAml } = this;
    const { autoload, overridden, checksumValid, useCount } = this.status;
    return Object.freeze({
      index,
      label,
      ...this.content.header,
      address,
      origin,
      source,
      state,
      loaded,
      autoload,
      order,
      dynamic,
      holdsAml,
      overridden,
      checksumValid,
      useCount,
    });
  }
}

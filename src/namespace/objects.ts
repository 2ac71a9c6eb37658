import { AmlError } from '../core/error.js';
import { MAX_UINT32, type Int } from '../core/integer.js';
import type { SourceMap } from '../core/source-map.js';
import type { RegionRequest } from '../hardware/requests.js';
import type { AmlBuffer } from './data.js';
import type { Node } from './node.js';

/** The objects that only a declaration makes. Each knows the node it was declared as. */
export type NamedObject =
  Container | Method | Mutex | AmlEvent | Region | FieldUnit | BufferField | FailedField | Alias;

/** An object whose job is to hold others. */
export class Container {
  constructor(
    readonly node: Node,
    readonly type: 'Scope' | 'Device' | 'Processor' | 'PowerResource' | 'ThermalZone',
    /** The operands of `Processor` and `PowerResource`. */
    readonly details?: Readonly<Record<string, number>>,
  ) {}
}

export class Alias {
  readonly type = 'Alias';
  constructor(
    readonly node: Node,
    readonly target: Node,
  ) {}
}

/** A loaded table's bytes, and its name for messages. */
export interface CodeSource {
  readonly label: string;
  readonly bytes: Uint8Array;
  readonly map?: SourceMap | undefined;
  /** Whether each `If` and `While` outside a method was entered, by its offset. Diagnostics are explained with it. */
  branches?: Map<number, boolean>;
  /** The bad names that have been reported. */
  repairedNames?: Set<string>;
}

export interface MethodBody {
  readonly source: CodeSource;
  /** Where the declaration starts. */
  readonly offset: number;
  readonly start: number;
  readonly end: number;
}

/** A method written in JavaScript. It takes and returns host values, and may return a promise. */
export type NativeMethod = (...args: unknown[]) => unknown;

export class Method {
  readonly type = 'Method';
  /** The interpreter's cache of the decoded body. */
  compiled: object | undefined = undefined;
  /** Held by the thread inside a method that is `Serialized`, or that has declared an object. */
  lock: Mutex | undefined = undefined;

  constructor(
    readonly node: Node,
    /** Bits 2:0 are the argument count, bit 3 is `Serialized`, bits 7:4 are the sync level. */
    readonly flags: number,
    readonly body: MethodBody | NativeMethod,
  ) {}

  get argumentCount(): number {
    return this.flags & 7;
  }

  get serialized(): boolean {
    return (this.flags & 8) !== 0;
  }

  get syncLevel(): number {
    return this.flags >> 4;
  }
}

export class Mutex {
  readonly type = 'Mutex';
  /** The thread that holds it. */
  owner: object | undefined = undefined;
  /** How often that thread has acquired it. */
  depth = 0;

  constructor(
    readonly node: Node,
    readonly syncLevel: number,
  ) {}
}

export class AmlEvent {
  readonly type = 'Event';
  signals = 0;
  constructor(readonly node: Node) {}
}

/** Hardware that answers at once. Offsets count from the region's start, and sizes are in bytes. */
export interface Storage {
  read(offset: number, size: number): Int;
  write(offset: number, size: number, value: Int): undefined;
}

/**
 * An active region's connection to its hardware. Offsets count from the region's start, and sizes are in
 * bytes.
 */
export interface RegionChannel {
  /** The storage that fast paths may access directly. It is unset if the host serves or watches the accesses. */
  readonly storage?: Storage | undefined;
  read(offset: number, size: number, field: FieldUnit | undefined): Int | Promise<Int>;
  write(
    offset: number,
    size: number,
    value: Int,
    field: FieldUnit | undefined,
  ): undefined | Promise<undefined>;
  transfer(request: RegionRequest, field: FieldUnit): Uint8Array | Promise<Uint8Array>;
  close(): void;
}

export class Region {
  readonly type = 'OperationRegion';
  /** The connection to the hardware, which is opened on the first access. */
  channel: RegionChannel | undefined = undefined;
  /** The shared memory of a PCC region. */
  mailbox: AmlBuffer | undefined = undefined;

  constructor(
    readonly node: Node,
    readonly space: number,
    readonly address: Int,
    readonly length: number,
    /** The index of the table that a `DataTableRegion` covers. */
    readonly tableIndex?: number,
  ) {}
}

export type UpdateRule = 'Preserve' | 'WriteAsOnes' | 'WriteAsZeros';

// `Backing` and `FieldAccess` are classes, not object literals, to help the garbage collector. V8 learns to
// allocate a long-lived literal in its old generation, where it would keep a discarded machine alive until a
// full collection.

export class Backing<RegionType, Selector, Bank, Data> {
  constructor(
    readonly region: RegionType,
    readonly selector: Selector,
    readonly bank: Bank,
    readonly data: Data,
  ) {}
}

/** How the access units of a field are reached: for a `Field`, a `BankField` and an `IndexField`. */
export type FieldBacking =
  | Backing<Region, undefined, undefined, undefined>
  | Backing<Region, FieldUnit, Int, undefined>
  | Backing<undefined, FieldUnit, undefined, FieldUnit>;

/** What a run of fields in one list shares, until an `AccessAs` or a `Connection` changes it. */
export class FieldAccessMode {
  readonly attribute: number = 0;
  readonly accessLength: number = 0;
  readonly connection: Uint8Array | undefined = undefined;
  /** The bit offset at which the connection was given. */
  readonly connectionStart: number = 0;

  constructor(
    readonly backing: FieldBacking,
    /** Bytes in one access. */
    readonly unitSize: number,
    readonly update: UpdateRule,
    readonly locked: boolean,
    /** The region, if its fields are bus commands or parts of a mailbox and not bits at an address. */
    readonly messages: Region | undefined,
    /** Levels of index and bank fields below this one. */
    readonly depth: number,
  ) {}

  /** Returns a changed copy for the fields that follow, so that those already declared are not affected. */
  with(changes: Partial<FieldAccessMode>): FieldAccessMode {
    const { backing, unitSize, update, locked, messages, depth } = this;
    return Object.assign(
      new FieldAccessMode(backing, unitSize, update, locked, messages, depth),
      this,
      changes,
    );
  }
}

/** A mock or preset that supplies a field's value in place of the hardware. */
export interface FieldOverride {
  /** Returns the field's value as a host value, or a promise of one. */
  readonly source: () => unknown;
  /** Whether a write replaces the value. Else it goes to `sink`, or without one to the hardware. */
  readonly takesWrites: boolean;
  /** Set where the value is only a guess, and not the host's. */
  readonly guessed?: boolean;
  readonly sink?: ((value: unknown) => unknown) | undefined;
}

export class FieldUnit {
  readonly type = 'FieldUnit';
  /** The region, if the fast path applies: the field lies in one unit of up to 32 bits, and needs no lock. */
  readonly plainRegion: Region | undefined;
  override: FieldOverride | undefined = undefined;
  /**
   * These detect polling: the last value read, how often it repeated, and the ID of the execution that read
   * it.
   */
  lastValue: Int = 0;
  repeats = 0;
  reader = 0;

  constructor(
    readonly node: Node,
    readonly access: FieldAccessMode,
    readonly bitOffset: number,
    readonly bitLength: number,
  ) {
    this.plainRegion = plainRegionOf(access, bitOffset, bitLength);
  }
}

/** The registers of an index or bank field must be plain fields of one region, and must not fail. */
function plainRegionOf(access: FieldAccessMode, bitOffset: number, bitLength: number): Region | undefined {
  const { backing, unitSize, locked, messages, depth } = access;
  const start = bitOffset - (bitOffset % (unitSize * 8));
  const end = start + unitSize * 8;
  if (unitSize > 4 || bitLength === 0 || bitOffset + bitLength > end || end > MAX_UINT32) return undefined;
  if (locked || messages || depth > 1 || (backing.region && end > backing.region.length * 8))
    return undefined;
  const region = backing.region ?? backing.data.plainRegion;
  const { selector } = backing;
  if (!selector) return region;
  const selects = selector.plainRegion === region && (backing.bank ?? start / 8) < 2 ** selector.bitLength;
  return selects ? region : undefined;
}

/** What a table leaves of a field whose declaration failed. As in ACPICA it has a name, but any use fails. */
export class FailedField {
  constructor(
    readonly node: Node,
    readonly type: 'FieldUnit' | 'BufferField',
    private readonly cause: Pick<AmlError, 'code' | 'reason'>,
  ) {}

  /** The codes are ACPICA's: a buffer field repeats its failure, and a field unit is found to have no object. */
  error(use: 'read' | 'write' = 'read'): AmlError {
    const { path } = this.node;
    const unitCode = use === 'read' ? 'AE_AML_UNINITIALIZED_NODE' : 'AE_AML_NO_OPERAND';
    const code = this.type === 'FieldUnit' ? unitCode : this.cause.code;
    return new AmlError(code, `${path} cannot be used, as its declaration failed: ${this.cause.reason}`, {
      path,
    });
  }
}

export class BufferField {
  readonly type = 'BufferField';
  constructor(
    readonly node: Node,
    readonly buffer: AmlBuffer,
    readonly bitOffset: number,
    readonly bitLength: number,
    /** A `CreateField` field reads as a Buffer, however short. */
    readonly alwaysBuffer: boolean,
  ) {}
}

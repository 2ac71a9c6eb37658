import { checkKeys, checkNumber } from '../../../core/arguments.js';
import type { Acpi } from '../../../machine/acpi.js';
import { RECORD } from '../records/header.js';
import { Attribute, FIRST_RECORD, isRecordId, NO_RECORD, StoreStatus } from '../erst/protocol.js';
import { Erst, ERST } from '../instructions/actions.js';
import type { AddressRange } from '../ranges.js';
import { Mailbox, type Firmware, type ApeiSimulator } from './mailbox.js';
import { findFreeMemory, peek, peekBytes, pokeBytes } from './memory.js';

const MAX_BUFFER_SIZE = 0x10_0000;
/** What "get timings" reports as the longest operation, in microseconds. */
const LONGEST_OPERATION = 1_000_000n;

export interface SimulatedErrorStoreOptions {
  /** How many records fit. Default 64. */
  readonly capacity?: number;
  /** The exchange buffer's size in bytes. Default 8192. */
  readonly bufferSize?: number;
  /** How long each operation keeps the firmware busy, in milliseconds. Default 0. */
  readonly duration?: number;
}

export interface SimulatedErrorStore extends ApeiSimulator {
  /** The stored records by ID, oldest first. */
  readonly records: ReadonlyMap<bigint, Uint8Array>;
}

/** Acts as the firmware behind the machine's ERST. Call it before `openErrorStore`. */
export function simulateErrorStore(
  acpi: Acpi,
  options: SimulatedErrorStoreOptions = {},
): SimulatedErrorStore {
  checkKeys('the options', options, ['capacity', 'bufferSize', 'duration']);
  const { records, mailbox } = new StoreFirmware(acpi, options);
  return { records, ...mailbox.start() };
}

/** Simulates the firmware of an ERST. It gives the same statuses as QEMU's ERST device. */
class StoreFirmware implements Firmware {
  readonly records = new Map<bigint, Uint8Array>();
  readonly mailbox: Mailbox;
  readonly statusShift = 0n;
  readonly #acpi: Acpi;
  readonly #capacity: number;
  readonly #buffer: AddressRange;
  #operation: number | undefined;
  #offset = 0n;
  #id = FIRST_RECORD;
  /** The index of the record that "get record ID" gives. */
  #cursor = 0;

  constructor(acpi: Acpi, { capacity = 64, bufferSize = 8192, duration }: SimulatedErrorStoreOptions) {
    this.#acpi = acpi;
    this.#capacity = checkNumber('capacity', capacity, 0xffff);
    const length = checkNumber('bufferSize', bufferSize, MAX_BUFFER_SIZE);
    this.mailbox = new Mailbox(acpi, ERST, this, duration);
    this.#buffer = { address: findFreeMemory(acpi, 'ERST', length), length };
  }

  reset(): void {
    const { mailbox } = this;
    mailbox.answerExactly(Erst.GetLogRangeAddress, this.#buffer.address);
    mailbox.answerExactly(Erst.GetLogRangeLength, BigInt(this.#buffer.length));
    mailbox.answer(Erst.GetLogRangeAttributes, mailbox.outputMask(Erst.GetTimings) ? Attribute.Slow : 0n);
    mailbox.answer(Erst.GetTimings, LONGEST_OPERATION << 32n);
    this.#updateOutputs();
  }

  onAction(action: number, input = 0n): void {
    switch (action) {
      case Erst.BeginWrite:
      case Erst.BeginRead:
      case Erst.BeginClear:
      case Erst.BeginDummyWrite:
      case Erst.End:
        this.#operation = action;
        break;
      case Erst.SetRecordOffset:
        this.#offset = input;
        break;
      case Erst.SetRecordId:
        this.#id = input;
        break;
      case Erst.GetRecordId: {
        const id = [...this.records.keys()][this.#cursor];
        this.#cursor = id === undefined ? 0 : this.#cursor + 1;
        this.mailbox.answer(action, id ?? NO_RECORD);
      }
    }
  }

  execute(failure: number | undefined): number {
    const status = failure ?? this.#operate();
    this.#updateOutputs();
    return status;
  }

  #updateOutputs(): void {
    const { mailbox, records } = this;
    mailbox.answer(Erst.GetRecordCount, BigInt(records.size));
    if (mailbox.canDetect(Erst.GetRecordId)) return;
    // This table's "get record ID" only reads a register, so the next ID is stored in advance. The cursor
    // wraps to the first record, because nothing else would restart the listing.
    const ids = [...records.keys()];
    mailbox.answer(Erst.GetRecordId, ids[this.#cursor] ?? ids[0] ?? NO_RECORD);
  }

  #operate(): number {
    switch (this.#operation) {
      case Erst.BeginWrite:
        return this.#write();
      case Erst.BeginRead:
        return this.#read();
      case Erst.BeginClear:
        return this.#clear();
      case Erst.BeginDummyWrite:
        return StoreStatus.Success;
      default:
        return StoreStatus.Failed;
    }
  }

  #write(): number {
    if (!this.#fits(RECORD.headerSize)) return StoreStatus.Failed;
    const start = this.#buffer.address + this.#offset;
    const length = Number(peek(this.#acpi, start + BigInt(RECORD.length), 32));
    const id = peek(this.#acpi, start + BigInt(RECORD.id), 64);
    if (!isRecordId(id) || length < RECORD.headerSize || !this.#fits(length)) return StoreStatus.Failed;
    if (!this.records.has(id) && this.records.size >= this.#capacity) return StoreStatus.NoSpace;
    this.records.set(id, peekBytes(this.#acpi, start, length));
    return StoreStatus.Success;
  }

  #read(): number {
    const ids = [...this.records.keys()];
    const [first] = ids;
    if (first === undefined) return StoreStatus.Empty;
    const id = this.#id === FIRST_RECORD ? first : this.#id;
    const record = this.records.get(id);
    if (!record) return StoreStatus.NotFound;
    if (!this.#fits(record.length)) return StoreStatus.Failed;
    pokeBytes(this.#acpi, this.#buffer.address + this.#offset, record);
    this.#cursor = ids.indexOf(id) + 1;
    return StoreStatus.Success;
  }

  #clear(): number {
    if (!isRecordId(this.#id)) return StoreStatus.Failed;
    return this.records.delete(this.#id) ? StoreStatus.Success : StoreStatus.NotFound;
  }

  #fits(length: number): boolean {
    return this.#offset + BigInt(length) <= this.#buffer.length;
  }
}

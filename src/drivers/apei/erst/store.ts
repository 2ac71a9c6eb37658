import { badArgument, checkUint64 } from '../../../core/arguments.js';
import { readQword, textToBytes } from '../../../core/bytes.js';
import { signalOf, type Cancellable } from '../../../core/cancellation.js';
import { AmlError } from '../../../core/error.js';
import type { StatusCode } from '../../../core/status.js';
import { runSteps, runStepsAsync, type Steps } from '../../../core/steps.js';
import { hex, plural } from '../../../core/text.js';
import { Turns } from '../../../core/turns.js';
import type { Acpi } from '../../../machine/acpi.js';
import { openMemory, type OpenRange } from '../../steps.js';
import { RECORD, recordLength } from '../records/header.js';
import { Erst, ERST } from '../instructions/actions.js';
import { usableEntries } from '../instructions/checks.js';
import { ActionInterpreter } from '../instructions/interpreter.js';
import type { AddressRange } from '../ranges.js';
import { checkSize } from '../values.js';
import { Attribute, FIRST_RECORD, isRecordId, NO_RECORD, StoreStatus } from './protocol.js';

/** How long the firmware may stay busy, in milliseconds. The value is Linux's. */
const TIMEOUT = 1;
/** Listing is capped, because faulty firmware can give new IDs for ever. */
const MAX_IDS = 0x1_0000;
/** Reading is capped, because faulty firmware can declare 4 GiB for both the buffer and the record. */
const MAX_RECORD_SIZE = 0x40_0000;

const FAILURES: Readonly<Record<number, readonly [StatusCode, string]>> = {
  [StoreStatus.NoSpace]: ['AE_NO_MEMORY', 'the store is full'],
  [StoreStatus.Unavailable]: ['AE_NO_HARDWARE_RESPONSE', 'the hardware is unavailable'],
  [StoreStatus.Failed]: ['AE_IO_ERROR', 'the firmware reports a failure'],
  [StoreStatus.Empty]: ['AE_NOT_FOUND', 'the store is empty'],
  [StoreStatus.NotFound]: ['AE_NOT_FOUND', 'there is no such record'],
};

/** Maps the ERST's registers and its exchange buffer. `close` releases them. */
export function openErrorStore(acpi: Acpi): ErrorStore {
  return runSteps(open(acpi));
}

export async function openErrorStoreAsync(acpi: Acpi, options: Cancellable = {}): Promise<ErrorStore> {
  return runStepsAsync(open(acpi), signalOf(options));
}

function* open(acpi: Acpi): Steps<ErrorStore> {
  const actions = yield* ActionInterpreter.open(acpi, ERST, usableEntries(acpi, ERST), TIMEOUT);
  try {
    const range = yield* setUp(actions);
    return new ErrorStore(actions, range, yield* openMemory(acpi, range));
  } catch (error) {
    actions.close();
    throw error;
  }
}

/** The firmware's persistent store of CPER records. */
export class ErrorStore {
  /** Where records are exchanged with the firmware. No record can be longer. */
  readonly buffer: AddressRange;
  readonly #actions: ActionInterpreter;
  readonly #memory: OpenRange;
  readonly #turns = new Turns('the ERST');

  /** @internal */
  constructor(actions: ActionInterpreter, buffer: AddressRange, memory: OpenRange) {
    this.#actions = actions;
    this.buffer = buffer;
    this.#memory = memory;
  }

  /** Stores a record under the ID in its header, and gives that ID. */
  write(record: Uint8Array): bigint {
    return this.#turns.run(this.#write(record));
  }

  async writeAsync(record: Uint8Array, options: Cancellable = {}): Promise<bigint> {
    return this.#turns.runAsync(this.#write(record), signalOf(options));
  }

  /** Reads a record. ID 0 asks for the first one. */
  read(id: bigint | number): Uint8Array {
    return this.#turns.run(this.#read(id));
  }

  async readAsync(id: bigint | number, options: Cancellable = {}): Promise<Uint8Array> {
    return this.#turns.runAsync(this.#read(id), signalOf(options));
  }

  clear(id: bigint | number): void {
    this.#turns.run(this.#clear(id));
  }

  async clearAsync(id: bigint | number, options: Cancellable = {}): Promise<void> {
    return this.#turns.runAsync(this.#clear(id), signalOf(options));
  }

  /** The IDs of all records, ascending. */
  list(): bigint[] {
    return this.#turns.run(this.#list());
  }

  async listAsync(options: Cancellable = {}): Promise<bigint[]> {
    return this.#turns.runAsync(this.#list(), signalOf(options));
  }

  /** The number of records, as the firmware reports it. */
  count(): number {
    return this.#turns.run(this.#count());
  }

  async countAsync(options: Cancellable = {}): Promise<number> {
    return this.#turns.runAsync(this.#count(), signalOf(options));
  }

  close(): void {
    try {
      this.#memory.close();
    } finally {
      this.#actions.close();
    }
  }

  *#write(record: Uint8Array): Steps<bigint> {
    this.#actions.begin();
    const length = recordLength('the record', record);
    checkSize('the record', record, length);
    if (length > this.buffer.length) {
      const room = `the ERST's buffer holds ${this.buffer.length}`;
      throw new AmlError('AE_BUFFER_OVERFLOW', `the record has ${length} bytes, but ${room}`);
    }
    const id = checkId(idOf(record));
    const marked = Uint8Array.from(record.subarray(0, length));
    // Linux also marks each record that it stores with the serialisation signature "ER".
    marked.set(textToBytes('ER'), RECORD.persistence);
    yield* this.#memory.writeBytes(0, marked);
    yield* this.#actions.runOptional(Erst.BeginWrite);
    yield* this.#actions.run(Erst.SetRecordOffset, 0n);
    checkStatus(`writing record ${hex(id)}`, yield* this.#execute());
    return id;
  }

  *#read(id: bigint | number): Steps<Uint8Array> {
    const wanted = checkUint64('the record ID', id);
    checkStatus(`reading record ${hex(wanted)}`, yield* this.#fetch(wanted));
    const header = yield* this.#memory.readBytes(0, RECORD.headerSize);
    const what = `what the firmware gave for record ${hex(wanted)}`;
    const length = recordLength(what, header);
    const claim = `${what} declares ${length} bytes`;
    if (length > this.buffer.length)
      throw new AmlError('AE_BAD_DATA', `${claim}, but the ERST's buffer holds ${this.buffer.length}`);
    if (length > MAX_RECORD_SIZE)
      throw new AmlError('AE_LIMIT', `${claim}; at most ${MAX_RECORD_SIZE} are read`);
    if (wanted !== FIRST_RECORD && idOf(header) !== wanted)
      throw new AmlError('AE_BAD_DATA', `the firmware gave record ${hex(idOf(header))} for ${hex(wanted)}`);
    const record = new Uint8Array(length);
    record.set(header);
    record.set(yield* this.#memory.readBytes(header.length, length - header.length), header.length);
    return record;
  }

  *#clear(id: bigint | number): Steps<void> {
    const wanted = checkId(checkUint64('the record ID', id));
    this.#actions.begin();
    yield* this.#actions.runOptional(Erst.BeginClear);
    yield* this.#actions.run(Erst.SetRecordId, wanted);
    checkStatus(`clearing record ${hex(wanted)}`, yield* this.#execute());
  }

  *#list(): Steps<bigint[]> {
    const count = yield* this.#count();
    const present = new Map<bigint, boolean>();
    const found = () => [...present.keys()].filter((id) => present.get(id));
    yield* this.#enumerate(present);
    // The firmware's cursor may have started past some records. Reading the first one rewinds it.
    if (found().length < count && (yield* this.#exists(FIRST_RECORD))) {
      present.set(yield* this.#memory.read(RECORD.id, 64), true);
      yield* this.#enumerate(present);
    }
    return found().sort((a, b) => (a < b ? -1 : 1));
  }

  *#count(): Steps<number> {
    this.#actions.begin();
    return Number(yield* this.#actions.run(Erst.GetRecordCount));
  }

  /**
   * Notes each ID that the firmware lists, and whether its record exists. Each record is read, because most
   * firmware cannot detect "get record ID" and advances only on a read.
   */
  *#enumerate(present: Map<bigint, boolean>): Steps<void> {
    const seen = new Set<bigint>();
    while (seen.size <= MAX_IDS) {
      this.#actions.begin();
      const id = yield* this.#actions.run(Erst.GetRecordId);
      if (!isRecordId(id) || seen.has(id)) return;
      seen.add(id);
      present.set(id, yield* this.#exists(id));
    }
    throw new AmlError('AE_LIMIT', `the ERST lists more than ${plural(MAX_IDS, 'record')}`);
  }

  *#exists(id: bigint): Steps<boolean> {
    const status = yield* this.#fetch(id);
    if (status === StoreStatus.Empty || status === StoreStatus.NotFound) return false;
    checkStatus(`reading record ${hex(id)}`, status);
    return true;
  }

  *#fetch(id: bigint): Steps<number> {
    this.#actions.begin();
    yield* this.#actions.runOptional(Erst.BeginRead);
    yield* this.#actions.run(Erst.SetRecordOffset, 0n);
    yield* this.#actions.run(Erst.SetRecordId, id);
    return yield* this.#execute();
  }

  /**
   * Executes the prepared operation, and gives its status. After a timeout the end action is skipped, because
   * the firmware still owns the registers.
   */
  *#execute(): Steps<number> {
    yield* this.#actions.run(Erst.Execute);
    yield* this.#actions.poll(Erst.CheckBusy, ~0n);
    const status = yield* this.#actions.run(Erst.GetStatus);
    yield* this.#actions.runOptional(Erst.End);
    return Number(status);
  }
}

/** Asks for the exchange buffer, and sets the timeout. */
function* setUp(actions: ActionInterpreter): Steps<AddressRange> {
  const address = yield* actions.run(Erst.GetLogRangeAddress);
  const length = yield* actions.run(Erst.GetLogRangeLength);
  const attributes = yield* actions.run(Erst.GetLogRangeAttributes);
  const timings = (yield* actions.runOptional(Erst.GetTimings)) ?? 0n;
  if (address === 0n || length < RECORD.headerSize || length > 0xffff_ffffn) {
    const buffer = `${plural(length, 'byte')} at ${hex(address)}`;
    throw new AmlError(
      'AE_BAD_ADDRESS',
      `the ERST gives no usable buffer (${buffer}); is firmware behind it?`,
    );
  }
  if (attributes & Attribute.Nvram)
    throw new AmlError('AE_SUPPORT', "the ERST's buffer is NVRAM, which is not supported");
  if (attributes & Attribute.Slow) actions.timeout = Math.max(TIMEOUT, Number(timings >> 32n) / 1000);
  return { address, length: Number(length) };
}

function idOf(header: Uint8Array): bigint {
  return readQword(header, RECORD.id);
}

function checkId(id: bigint): bigint {
  if (isRecordId(id)) return id;
  throw badArgument('the record ID', `from 1 to ${hex(NO_RECORD - 1n)}`, id);
}

function checkStatus(what: string, status: number): void {
  if (status === StoreStatus.Success) return;
  const [code, reason] = FAILURES[status] ?? ['AE_IO_ERROR', 'the firmware gives an unknown status'];
  throw new AmlError(code, `${what} failed: ${reason} (ERST status ${status})`);
}

import { badArgument, checkChoice, checkNumber, checkUint64, isBytes } from '../../core/arguments.js';
import type { Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { toInt } from '../../core/integer.js';
import { hex, plural } from '../../core/text.js';
import { readChannel, writeChannel } from '../../events/regions/channels.js';
import type { RegionInfo } from '../../events/regions/handler.js';
import { immediately, type Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';
import type { RegionChannel } from '../../namespace/objects.js';

export type AccessWidth = 8 | 16 | 32 | 64;

const TASK = 'a hardware access';
const WIDTHS: readonly AccessWidth[] = [8, 16, 32, 64];

/** An open range of an address space. Offsets count from its start. */
export class HardwareRange {
  readonly #kernel: Kernel;
  readonly #info: RegionInfo;
  readonly #mark: SupplyMarker | undefined;
  #channel: RegionChannel | undefined;

  /** @internal */
  constructor(kernel: Kernel, info: RegionInfo, channel: RegionChannel, mark: SupplyMarker | undefined) {
    this.#mark = mark;
    this.#kernel = kernel;
    this.#info = info;
    this.#channel = channel;
  }

  read(offset: number, width: AccessWidth = 8): bigint {
    return this.#kernel.run(TASK, this.#read(offset, width));
  }

  async readAsync(offset: number, width: AccessWidth = 8, options: Cancellable = {}): Promise<bigint> {
    return this.#kernel.runAsync(TASK, this.#read(offset, width), options);
  }

  write(offset: number, width: AccessWidth, value: bigint | number): void {
    this.#kernel.run(TASK, this.#write(offset, width, value));
  }

  async writeAsync(
    offset: number,
    width: AccessWidth,
    value: bigint | number,
    options: Cancellable = {},
  ): Promise<void> {
    return this.#kernel.runAsync(TASK, this.#write(offset, width, value), options);
  }

  /** Reads `length` bytes, with one 8-bit access for each. */
  readBytes(offset: number, length: number): Uint8Array {
    return this.#kernel.run(TASK, this.#readBytes(offset, length));
  }

  async readBytesAsync(offset: number, length: number, options: Cancellable = {}): Promise<Uint8Array> {
    return this.#kernel.runAsync(TASK, this.#readBytes(offset, length), options);
  }

  writeBytes(offset: number, bytes: Uint8Array): void {
    this.#kernel.run(TASK, this.#writeBytes(offset, bytes));
  }

  async writeBytesAsync(offset: number, bytes: Uint8Array, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync(TASK, this.#writeBytes(offset, bytes), options);
  }

  /** Deactivates the range, and unmaps what it mapped. */
  close(): void {
    const channel = this.#channel;
    this.#channel = undefined;
    this.#kernel.run(
      TASK,
      immediately(() => channel?.close()),
    );
  }

  *#read(offset: number, width: AccessWidth): Procedure<bigint> {
    const size = sizeOf(width);
    return BigInt(yield* readChannel(this.#channelFor(offset, size), this.#info, offset, size));
  }

  *#write(offset: number, width: AccessWidth, value: bigint | number): Procedure<void> {
    const checked = checkUint64('the value', value);
    const size = sizeOf(width, checked);
    yield* writeChannel(this.#channelFor(offset, size), this.#info, offset, size, toInt(checked));
    this.#mark?.(offset, size);
  }

  *#readBytes(offset: number, length: number): Procedure<Uint8Array> {
    this.#channelFor(offset, checkNumber('the length', length, this.#kernel.limits.objectSize));
    const bytes = new Uint8Array(length);
    for (let i = 0; i < length; i++)
      bytes[i] = Number(yield* readChannel(this.#openChannel(), this.#info, offset + i, 1));
    return bytes;
  }

  *#writeBytes(offset: number, bytes: Uint8Array): Procedure<void> {
    if (!isBytes(bytes)) throw badArgument('the bytes', 'a Uint8Array', bytes);
    this.#channelFor(offset, bytes.length);
    for (const [i, byte] of bytes.entries())
      yield* writeChannel(this.#openChannel(), this.#info, offset + i, 1, byte);
    this.#mark?.(offset, bytes.length);
  }

  /** The range can be closed between two accesses of one call, so each access asks again. */
  #openChannel(): RegionChannel {
    if (this.#channel) return this.#channel;
    throw new AmlError('AE_NOT_EXIST', `the range at ${hex(this.#info.address)} has been closed`);
  }

  #channelFor(offset: number, size: number): RegionChannel {
    const { address, length } = this.#info;
    const channel = this.#openChannel();
    if (checkNumber('the offset', offset, Number.MAX_SAFE_INTEGER) + size <= length) return channel;
    const access = `${plural(size, 'byte')} at offset ${hex(offset)}`;
    throw new AmlError(
      'AE_AML_REGION_LIMIT',
      `${access} pass the end of the ${length} bytes at ${hex(address)}`,
    );
  }
}

/** Records that the host has written these bytes of the range, so that they count as known state. */
export type SupplyMarker = (offset: number, length: number) => void;

/** Checks a width in bits, and that `value` fits it. Gives the width in bytes. */
export function sizeOf(width: unknown, value = 0n): number {
  const bits = checkChoice('the width', width, WIDTHS);
  if (value >> BigInt(bits) !== 0n) throw badArgument('the value', `one that fits ${bits} bits`, value);
  return bits / 8;
}

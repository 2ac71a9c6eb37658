import { describeGiven } from '../core/arguments.js';
import { bytesToText } from '../core/bytes.js';
import { AmlError, hostFailure } from '../core/error.js';
import type { Int } from '../core/integer.js';
import { Space, type PciAddress } from '../core/spaces.js';
import { hex } from '../core/text.js';
import type { GpioRequest, IpmiRequest, RegionRequest, SerialBusRequest, SmbusRequest } from './requests.js';
import { SparseStore } from './sparse-store.js';

/** What unwritten simulated hardware reads as: a byte, or a function that gives one for each address. */
export type HardwareFill = number | ((space: number, address: bigint) => number);

/**
 * Each command of a bus device gets this many bytes of storage. The last byte holds the length of the data.
 */
const COMMAND_SPAN = 512;
const REPLY_HEADER = 2;

type StoreKey = number | string;

/** The default hardware: separate plain storage for each space, PCI function and bus device. */
export class SimulatedHardware {
  private readonly stores = new Map<StoreKey, SparseStore>();
  /** The space of each store, which a fill function is told. */
  private readonly spaces = new Map<StoreKey, number>();
  /** A mask of the bits that the host supplied, for each store that has any. AML's accesses never touch it. */
  private readonly marks = new Map<StoreKey, SparseStore>();
  /** The PCI buses whose functions are all known, each with the keys of those functions. */
  private knownBuses: ReadonlyMap<string, ReadonlySet<StoreKey>> = new Map();

  constructor(
    private readonly fill: HardwareFill,
    private readonly reserve: (bytes: number) => void,
  ) {}

  get bytesUsed(): number {
    let total = 0;
    for (const [key, store] of this.stores) total += costOf(key) + store.bytesUsed;
    for (const [key, marks] of this.marks) total += costOf(key) + marks.bytesUsed;
    return total;
  }

  storage(space: number, pci?: PciAddress): SparseStore {
    return this.store(space, keyOf(space, pci));
  }

  /**
   * Says that the buses of these functions have no others, so the rest read as all ones, as on a real bus. Call
   * it before any access to those.
   */
  declareOnlyFunctions(functions: readonly PciAddress[]): void {
    const buses = new Map<string, Set<StoreKey>>();
    for (const pci of functions) {
      const key = keyOf(Space.PCI_Config, pci);
      buses.set(busOf(key), (buses.get(busOf(key)) ?? new Set()).add(key));
    }
    this.knownBuses = buses;
  }

  /** Writes bytes that the host knows, or only the bits of them that `mask` sets, and marks them as supplied. */
  supply(
    space: number,
    pci: PciAddress | undefined,
    address: Int,
    bytes: Uint8Array,
    mask?: Uint8Array,
  ): void {
    this.storage(space, pci).writeBytes(address, bytes, mask);
    this.marksOf(keyOf(space, pci)).writeBytes(address, new Uint8Array(bytes.length).fill(0xff), mask);
  }

  /** Marks bytes that the host has already written as supplied. */
  markSupplied(space: number, pci: PciAddress | undefined, address: Int, length: number): void {
    this.marksOf(keyOf(space, pci)).writeBytes(address, new Uint8Array(length).fill(0xff));
  }

  /** The mask of the bits of one byte that the host supplied. A later write by AML leaves it as it is. */
  suppliedBits(space: number, pci: PciAddress | undefined, address: Int): number {
    const key = keyOf(space, pci);
    return this.isAbsent(key) ? 0xff : Number(this.marks.get(key)?.read(address, 1) ?? 0);
  }

  /** Replaces the contents and marks with those of an instance that has the same fill. */
  copyFrom(other: SimulatedHardware): void {
    for (const store of this.allStores()) store.clear();
    this.knownBuses = other.knownBuses;
    for (const [key, space] of other.spaces) this.store(space, key).copyFrom(other.store(space, key));
    for (const [key, marks] of other.marks) this.marksOf(key).copyFrom(marks);
  }

  /**
   * Writes the reply into the request's buffer. PCC and fixed hardware requests are left as they are, and a
   * platform runtime request only gets a status of success.
   */
  transfer(request: RegionRequest): void {
    switch (request.kind) {
      case 'smbus':
        return this.exchange(request, this.store(Space.SMBus, `smbus ${request.slave}`));
      case 'serial-bus':
        return this.exchange(
          request,
          this.store(Space.GenericSerialBus, `bus ${bytesToText(request.connection)}`),
        );
      case 'ipmi':
        return this.exchange(request, this.storage(Space.IPMI));
      case 'gpio':
        return this.drivePins(request);
      case 'platform-runtime':
        request.buffer[0] = 0;
        return;
      case 'pcc':
      case 'fixed-hardware':
        return;
    }
  }

  save(): () => void {
    const saved = new Map(this.allStores().map((store) => [store, store.save()]));
    return () => {
      for (const store of this.allStores()) {
        const restore = saved.get(store);
        if (restore) restore();
        else store.clear();
      }
    };
  }

  /** Every command succeeds, and a read gives the data last written to it. */
  private exchange(request: SmbusRequest | SerialBusRequest | IpmiRequest, store: SparseStore): void {
    const { buffer } = request;
    const base = request.command * COMMAND_SPAN;
    const room = buffer.length - REPLY_HEADER;
    const fixed = fixedLength(request);
    if (request.write) {
      store.write(base + COMMAND_SPAN - 1, 1, buffer[1] ?? 0);
    } else {
      buffer[1] = Math.min(room, fixed ?? Number(store.read(base + COMMAND_SPAN - 1, 1)));
    }
    const length = Math.min(room, fixed ?? buffer[1] ?? 0);
    for (let i = 0; i < length; i++) {
      if (request.write) store.write(base + i, 1, buffer[REPLY_HEADER + i] ?? 0);
      else buffer[REPLY_HEADER + i] = Number(store.read(base + i, 1));
    }
    buffer[0] = 0;
  }

  private drivePins({ connection, firstPin, pinCount, write, buffer }: GpioRequest): void {
    const store = this.store(Space.GeneralPurposeIO, `gpio ${bytesToText(connection)}`);
    for (let pin = 0; pin < pinCount; pin++) {
      const byte = buffer[pin >> 3] ?? 0;
      if (write) store.write(firstPin + pin, 1, (byte >> (pin % 8)) & 1);
      else buffer[pin >> 3] = byte | ((Number(store.read(firstPin + pin, 1)) & 1) << (pin % 8));
    }
  }

  private isAbsent(key: StoreKey): boolean {
    return this.knownBuses.size > 0 && this.knownBuses.get(busOf(key))?.has(key) === false;
  }

  private allStores(): SparseStore[] {
    return [...this.stores.values(), ...this.marks.values()];
  }

  private marksOf(key: StoreKey): SparseStore {
    let marks = this.marks.get(key);
    if (!marks) {
      this.reserve(costOf(key));
      marks = new SparseStore(0, this.reserve);
      this.marks.set(key, marks);
    }
    return marks;
  }

  private store(space: number, key: StoreKey): SparseStore {
    let store = this.stores.get(key);
    if (!store) {
      const fill = this.isAbsent(key) ? 0xff : this.fill;
      this.reserve(costOf(key));
      store = new SparseStore(
        typeof fill === 'number' ? fill : (at) => askFill(fill, space, at),
        this.reserve,
      );
      this.stores.set(key, store);
      this.spaces.set(key, space);
    }
    return store;
  }
}

function keyOf(space: number, pci: PciAddress | undefined): StoreKey {
  return pci ? `${space} ${pci.segment}.${pci.bus}.${pci.device}.${pci.function}` : space;
}

/** The key of a PCI function without its device and function numbers. */
function busOf(key: StoreKey): string {
  return String(key).split('.', 2).join('.');
}

/** The bytes that an empty store takes. */
function costOf(key: StoreKey): number {
  return 256 + String(key).length;
}

/** The data length where the protocol fixes it, and `undefined` where the length byte gives it. */
function fixedLength(request: SmbusRequest | SerialBusRequest | IpmiRequest): number | undefined {
  if (request.kind === 'ipmi') return undefined;
  switch (request.protocol) {
    case 'quick':
      return 0;
    case 'send-receive':
    case 'byte':
      return 1;
    case 'word':
    case 'process-call':
      return 2;
    case 'block':
    case 'block-process-call':
      return undefined;
    default:
      return request.kind === 'serial-bus' ? request.accessLength : undefined;
  }
}

function askFill(fill: Exclude<HardwareFill, number>, space: number, address: bigint): number {
  let byte: unknown;
  try {
    byte = fill(space, address);
  } catch (error) {
    throw hostFailure('the fill function', error);
  }
  if (typeof byte === 'number' && Number.isInteger(byte)) return byte & 0xff;
  const given = typeof byte === 'number' ? byte : describeGiven(byte);
  throw new AmlError(
    'AE_BAD_VALUE',
    `the fill function must return a byte, but gave ${given} for ${hex(address)}`,
  );
}

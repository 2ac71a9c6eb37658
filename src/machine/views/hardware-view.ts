import {
  badArgument,
  checkChoice,
  checkKeys,
  checkNumber,
  checkObject,
  checkUint64,
  isBytes,
} from '../../core/arguments.js';
import type { Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { add64, MAX_UINT64, toInt } from '../../core/integer.js';
import { ROOT } from '../../core/paths.js';
import { checkPci, checkSpace, isPciSpace, spaceName, type PciAddress } from '../../core/spaces.js';
import { hex, plural } from '../../core/text.js';
import type { Access, RegionInfo } from '../../events/regions/handler.js';
import type { RegionRequest } from '../../hardware/requests.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Node } from '../../namespace/node.js';
import { HardwareRange, sizeOf, type AccessWidth, type SupplyMarker } from './hardware-range.js';

/** A place in an address space. */
export interface HardwareLocation {
  readonly space: number;
  readonly address: bigint | number;
  /** The function, in PCI configuration and BAR space. Default 0000:00:00.0. */
  readonly pci?: Partial<PciAddress> | undefined;
  /** The access goes to the handler that would serve a region at this path. Default: the root. */
  readonly scope?: string | undefined;
}

export interface RegisterLocation extends HardwareLocation {
  /** In bits. Default 8. */
  readonly width?: AccessWidth | undefined;
}

export interface RangeLocation extends HardwareLocation {
  /** In bytes. */
  readonly length: number;
}

/** The parts of an `Access` that the simulated hardware needs. */
export type PassedAccess = Omit<HardwareLocation, 'scope'> & { readonly width: number };

const LOCATION_KEYS = ['space', 'address', 'pci', 'scope'];
/** What handlers see as the region of the host's own accesses. */
const HOST = '(host)';
/** Each kind of request, with those of its numeric fields that the simulated hardware uses. */
const REQUEST_NUMBERS: Readonly<Record<RegionRequest['kind'], readonly string[]>> = {
  smbus: ['command', 'slave'],
  'serial-bus': ['command', 'accessLength'],
  ipmi: ['command'],
  gpio: ['firstPin', 'pinCount'],
  pcc: [],
  'fixed-hardware': [],
  'platform-runtime': [],
};

/** Lets the host access hardware through the same handlers as AML. `onAccess` does not see these accesses. */
export class HardwareView {
  readonly #kernel: Kernel;

  /** The simulated hardware in the form of a handler, so that the host's handlers can pass accesses on to it. */
  readonly simulated: {
    readonly read: (access: PassedAccess) => bigint;
    readonly write: (access: PassedAccess & { readonly value: bigint | number }) => void;
    readonly transfer: (request: RegionRequest) => void;
  };

  /** @internal */
  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    const { hardware } = kernel;
    this.simulated = {
      read: (access) => {
        const { space, pci, address, length } = describeAccess(access);
        return BigInt(hardware.storage(space, pci).read(toInt(address), length));
      },
      write: (access) => {
        const { space, pci, address, length } = describeAccess(access);
        hardware
          .storage(space, pci)
          .write(toInt(address), length, toInt(checkUint64('the value', access.value)));
      },
      transfer: (request) => hardware.transfer(checkRequest(request)),
    };
  }

  read(register: RegisterLocation): bigint {
    return this.#kernel.run('a hardware read', this.#access(register));
  }

  async readAsync(register: RegisterLocation, options: Cancellable = {}): Promise<bigint> {
    return this.#kernel.runAsync('a hardware read', this.#access(register), options);
  }

  write(register: RegisterLocation, value: bigint | number): void {
    this.#kernel.run('a hardware write', this.#access(register, checkUint64('the value', value)));
  }

  async writeAsync(
    register: RegisterLocation,
    value: bigint | number,
    options: Cancellable = {},
  ): Promise<void> {
    const access = this.#access(register, checkUint64('the value', value));
    await this.#kernel.runAsync('a hardware write', access, options);
  }

  /**
   * Calls `filter` after the hardware has served each access by AML. If it returns an integer for a read, AML
   * gets that value. If it throws, the evaluation fails. Returns a function that removes the filter.
   */
  intercept(filter: (access: Access) => number | bigint | undefined): () => void {
    return this.#kernel.dispatch.filters.add(filter);
  }

  /** Activates a range once, for many accesses. */
  open(range: RangeLocation): HardwareRange {
    return this.#kernel.run('opening a range', this.#open(range));
  }

  async openAsync(range: RangeLocation, options: Cancellable = {}): Promise<HardwareRange> {
    return this.#kernel.runAsync('opening a range', this.#open(range), options);
  }

  *#open(range: RangeLocation): Procedure<HardwareRange> {
    checkKeys('the range', range, [...LOCATION_KEYS, 'length']);
    const info = describeRange(range, checkNumber('the length', range.length, Number.MAX_SAFE_INTEGER));
    if (info.address + BigInt(info.length) > MAX_UINT64 + 1n) {
      throw new AmlError(
        'AE_BAD_ADDRESS',
        `${plural(info.length, 'byte')} at ${hex(info.address)} would go past the end of the address space`,
      );
    }
    const scope = this.#kernel.resolve(range.scope ?? ROOT);
    const mark = this.#supplyMarker(info, scope);
    const channel = yield* this.#kernel.dispatch.openRange(info, scope);
    return new HardwareRange(this.#kernel, info, channel, mark);
  }

  *#access(register: RegisterLocation, value?: bigint): Procedure<bigint> {
    checkKeys('the register', register, [...LOCATION_KEYS, 'width']);
    const size = sizeOf(register.width ?? 8, value);
    const info = describeRange(register, size);
    const scope = this.#kernel.resolve(register.scope ?? ROOT);
    if (value === undefined) return BigInt(yield* this.#kernel.dispatch.accessOnce(info, value, scope));
    const mark = this.#supplyMarker(info, scope);
    yield* this.#kernel.dispatch.accessOnce(info, toInt(value), scope);
    mark?.(0, size);
    return value;
  }

  /** What the host writes to simulated hardware is known state. A range that a handler serves has no marker. */
  #supplyMarker({ space, pci, address }: RegionInfo, scope: Node): SupplyMarker | undefined {
    const { dispatch, hardware } = this.#kernel;
    if (!dispatch.providerFor(scope, space)?.simulated) return undefined;
    return (offset, length) => hardware.markSupplied(space, pci, add64(toInt(address), offset), length);
  }
}

function describeRange(location: HardwareLocation, length: number): RegionInfo {
  const space = checkSpace(location.space);
  const info = { path: HOST, space, address: checkUint64('the address', location.address), length };
  const { pci } = location;
  if (isPciSpace(space)) return { ...info, pci: checkPci(pci) };
  if (pci !== undefined) throw badArgument('pci', `left out in ${spaceName(space)}`, pci);
  return info;
}

function describeAccess(access: PassedAccess): RegionInfo {
  checkObject('the access', access);
  return describeRange(access, sizeOf(access.width));
}

function checkRequest(request: RegionRequest): RegionRequest {
  checkObject('the request', request);
  checkChoice("the request's kind", request.kind, Object.keys(REQUEST_NUMBERS));
  const { buffer } = request;
  const connection = request.kind === 'gpio' || request.kind === 'serial-bus' ? request.connection : buffer;
  for (const [name, bytes] of Object.entries({ buffer, connection })) {
    if (!isBytes(bytes)) throw badArgument(`the request's ${name}`, 'a Uint8Array', bytes);
  }
  for (const name of REQUEST_NUMBERS[request.kind]) {
    const greatest = name === 'pinCount' ? buffer.length * 8 : Number.MAX_SAFE_INTEGER;
    checkNumber(`the request's ${name}`, Reflect.get(request, name), greatest);
  }
  return request;
}

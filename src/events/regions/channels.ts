import { describeGiven, isBytes } from '../../core/arguments.js';
import { readInt, writeInt } from '../../core/bytes.js';
import { AmlError, callHost } from '../../core/error.js';
import { toInt, type Int } from '../../core/integer.js';
import type { RegionRequest } from '../../hardware/requests.js';
import type { SimulatedHardware } from '../../hardware/simulated.js';
import { spaceName } from '../../hardware/spaces.js';
import { pageNumber, pageOffset, type SparseStore } from '../../hardware/sparse-store.js';
import {
  askHost,
  awaitPromise,
  blame,
  isPromise,
  type Procedure,
} from '../../interpreter/threads/procedure.js';
import type { FieldUnit, RegionChannel, Storage } from '../../namespace/objects.js';
import type { Access, RegionHandler, RegionInfo } from './handler.js';

// The ways from an active region to hardware.

/** Serves the regions of one space below one scope. */
export interface Provider {
  readonly simulated: boolean;
  open(region: RegionInfo): RegionChannel | Procedure<RegionChannel>;
}

/** One literal, so that all accesses have one shape. A read that is yet to be made has the value 0. */
export function describeAccess(
  region: RegionInfo,
  offset: number,
  size: number,
  field: FieldUnit | undefined,
  write: boolean,
  value: Int,
): Access {
  return {
    space: region.space,
    address: BigInt.asUintN(64, region.address + BigInt(offset)),
    width: size * 8,
    write,
    value: BigInt(value),
    pci: region.pci,
    region: region.path,
    field: field?.node.path,
  };
}

export function* readChannel(
  channel: RegionChannel,
  region: RegionInfo,
  offset: number,
  size: number,
): Procedure<Int> {
  const answer = channel.read(offset, size, undefined);
  return isPromise(answer) ? yield* awaitPromise(handlerOf(region), answer) : answer;
}

export function* writeChannel(
  channel: RegionChannel,
  region: RegionInfo,
  offset: number,
  size: number,
  value: Int,
): Procedure<void> {
  const pending = channel.write(offset, size, value, undefined);
  if (pending) yield* awaitPromise(handlerOf(region), pending);
}

function handlerOf({ space, path }: RegionInfo): string {
  return `the ${spaceName(space)} handler of ${path}`;
}

export function simulatedProvider(hardware: SimulatedHardware): Provider {
  return { simulated: true, open: (region) => new SimulatedChannel(hardware, region) };
}

export function handlerProvider<Context>(handler: RegionHandler<Context>): Provider {
  return {
    simulated: false,
    *open(region) {
      const who = handlerOf(region);
      const answer = callHost(who, () => handler.activate?.(region));
      try {
        return new HandlerChannel(handler, region, (yield* askHost(who, () => answer)) as Context, who);
      } catch (error) {
        // An activation that nobody waits for any more is undone once it ends. Nobody is left to hear of a failure.
        Promise.resolve(answer)
          .then((context) => handler.deactivate?.(region, context as Context))
          .catch(() => undefined);
        throw error;
      }
    },
  };
}

class SimulatedChannel implements RegionChannel {
  readonly storage: Storage = this;
  private readonly store: SparseStore;
  private readonly page: Int;
  private readonly lead: number;

  constructor(
    private readonly hardware: SimulatedHardware,
    { space, pci, address }: RegionInfo,
  ) {
    this.store = hardware.storage(space, pci);
    this.page = pageNumber(toInt(address));
    this.lead = pageOffset(address);
  }

  read(offset: number, size: number): Int {
    return this.store.readAt(this.page, this.lead + offset, size);
  }

  write(offset: number, size: number, value: Int): undefined {
    this.store.writeAt(this.page, this.lead + offset, size, value);
  }

  transfer(request: RegionRequest): Uint8Array {
    this.hardware.transfer(request);
    return request.buffer;
  }

  close(): void {
    // Plain storage has nothing to release.
  }
}

class HandlerChannel<Context> implements RegionChannel {
  constructor(
    private readonly handler: RegionHandler<Context>,
    private readonly region: RegionInfo,
    private readonly context: Context,
    private readonly who: string,
  ) {}

  read(offset: number, size: number, field: FieldUnit | undefined): Int | Promise<Int> {
    const access = describeAccess(this.region, offset, size, field, false, 0);
    return this.call(
      'read',
      () => this.handler.read?.(access, this.context),
      (value) => checkRead(this.who, value, size),
    );
  }

  write(
    offset: number,
    size: number,
    value: Int,
    field: FieldUnit | undefined,
  ): undefined | Promise<undefined> {
    const access = describeAccess(this.region, offset, size, field, true, value);
    return this.call(
      'write',
      () => this.handler.write?.(access, this.context),
      () => undefined,
    );
  }

  transfer(request: RegionRequest, field: FieldUnit): Uint8Array | Promise<Uint8Array> {
    const asked = { ...request, region: this.region.path, field: field.node.path };
    const { buffer } = request;
    return this.call(
      'transfer',
      () => this.handler.transfer?.(asked, this.context),
      (reply) => {
        if (Array.isArray(reply) || reply instanceof ArrayBuffer) {
          throw new AmlError(
            'AE_BAD_VALUE',
            `${this.who} must give its reply as a Uint8Array, not ${describeGiven(reply)}`,
          );
        }
        if (!isBytes(reply) || reply.buffer === buffer.buffer) return buffer;
        if (reply.length > buffer.length) {
          throw new AmlError(
            'AE_BUFFER_OVERFLOW',
            `${this.who} gave ${reply.length} bytes, but ${buffer.length} fit`,
          );
        }
        buffer.fill(0).set(reply);
        return buffer;
      },
    );
  }

  close(): void {
    callHost(this.who, () => this.handler.deactivate?.(this.region, this.context));
  }

  private call<T>(method: 'read' | 'write' | 'transfer', call: () => unknown, check: (answer: unknown) => T) {
    if (!this.handler[method]) throw new AmlError('AE_NOT_EXIST', `${this.who} has no ${method} method`);
    const answer = callHost(this.who, call);
    return isPromise(answer) ? blame(this.who, answer).then(check) : check(answer);
  }
}

/** Bits beyond the access are dropped, as on a bus. */
export function checkRead(who: string, value: unknown, size: number): Int {
  if (typeof value === 'bigint' || (typeof value === 'number' && Number.isSafeInteger(value))) {
    return toInt(BigInt.asUintN(size * 8, BigInt(value)));
  }
  const given = typeof value === 'number' ? value : typeof value;
  throw new AmlError('AE_BAD_VALUE', `${who} must give an integer for a read, but gave ${given}`);
}

/** A region over bytes that the instance holds: a `DataTableRegion`. */
export class BytesChannel implements RegionChannel {
  constructor(
    private readonly bytes: Uint8Array,
    readonly close: () => void,
  ) {}

  read(offset: number, size: number): Int {
    return readInt(this.bytes, offset, size);
  }

  write(offset: number, size: number, value: Int): undefined {
    writeInt(this.bytes, offset, size, value);
  }

  transfer = refuseRequest;
}

export function refuseRequest({ kind }: RegionRequest): never {
  throw new AmlError('AE_AML_INVALID_SPACE_ID', `memory takes no ${kind} request`);
}

import { isBytes } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { decodeUuid, UUID_SIZE } from '../../core/identifiers.js';
import { MAX_UINT32 } from '../../core/integer.js';
import type { Steps } from '../../core/steps.js';
import { hex, plural } from '../../core/text.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import type { Acpi } from '../../machine/acpi.js';
import { callingDsm, queryingDsm } from '../devices/dsm.js';
import { withMemory, type OpenRange } from '../steps.js';
import { PfruStatusError } from './errors.js';

/** The names and types of the package elements that follow the status, in order. */
type ReplyShape = Readonly<Record<string, keyof Decoded>>;
type DsmReply<S extends ReplyShape> = { -readonly [Name in keyof S]: Decoded[S[Name]] };

interface Decoded {
  integer: number;
  /** A 64-bit value takes two elements: the low 32 bits, then the high. */
  uint64: bigint;
  guid: string;
  bytes: Uint8Array;
}

/** One device's `_DSM`, with every result checked. */
export class Dsm {
  constructor(
    private readonly acpi: Acpi,
    readonly path: string,
    private readonly uuid: string,
    readonly revision: 1 | 2,
  ) {}

  functions(): Steps<number[]> {
    return queryingDsm(this.acpi, this.path, this.uuid, this.revision);
  }

  /** As in Linux, the count and types are checked before the status, and extra elements are ignored. */
  *call<S extends ReplyShape>(
    name: string,
    index: number,
    args: readonly number[],
    shape: S,
  ): Steps<DsmReply<S>> {
    const path = `${this.path}._DSM`;
    const request = `${name} (function ${index} of ${path})`;
    const result = yield* callingDsm(this.acpi, this.path, this.uuid, this.revision, index, args);
    if (!Array.isArray(result)) {
      const reason = `${request} gave ${describe(result)}, not a Package`;
      if ((yield* this.functions()).includes(index)) throw new AmlError('AE_TYPE', reason, { path });
      throw new AmlError(
        'AE_SUPPORT',
        `${reason}; the device does not offer it at revision ${this.revision}`,
        { path },
      );
    }
    const count = Object.values(shape).reduce((sum, type) => sum + (type === 'uint64' ? 2 : 1), 1);
    if (result.length < count)
      throw new AmlError('AE_BAD_DATA', `${request} gave ${plural(result.length, 'element')}, not ${count}`, {
        path,
      });

    const elements = new ElementReader(request, path, result);
    const status = elements.integer();
    const reply = Object.fromEntries(Object.entries(shape).map(([key, type]) => [key, elements[type]()]));
    const { extendedStatus } = reply;
    if (status === 0) return reply as DsmReply<S>;
    throw new PfruStatusError(
      request,
      status,
      typeof extendedStatus === 'number' ? extendedStatus : undefined,
      path,
    );
  }

  /** Reaches memory through the handler that serves the device's own regions. */
  withMemory<T>(address: bigint, length: number, use: (range: OpenRange) => Steps<T>): Steps<T> {
    return withMemory(this.acpi, { address, length, scope: this.path }, use);
  }
}

/** Takes a result's elements one after another. */
class ElementReader {
  private index = -1;

  constructor(
    private readonly request: string,
    private readonly path: string,
    private readonly values: readonly (AmlValue | null)[],
  ) {}

  integer(): number {
    const value = this.values[++this.index];
    if (typeof value !== 'bigint') throw this.fault('AE_TYPE', `${describe(value)}, not an Integer`);
    if (value > MAX_UINT32) throw this.fault('AE_BAD_DATA', `${hex(value)}, which does not fit 32 bits`);
    return Number(value);
  }

  uint64(): bigint {
    return BigInt(this.integer()) | (BigInt(this.integer()) << 32n);
  }

  bytes(): Uint8Array {
    const value = this.values[++this.index];
    if (!isBytes(value)) throw this.fault('AE_TYPE', `${describe(value)}, not a Buffer`);
    return value;
  }

  guid(): string {
    const bytes = this.bytes();
    if (bytes.length === UUID_SIZE) return decodeUuid(bytes);
    throw this.fault('AE_BAD_DATA', `${plural(bytes.length, 'byte')}, not a GUID of ${UUID_SIZE}`);
  }

  private fault(code: 'AE_TYPE' | 'AE_BAD_DATA', problem: string): AmlError {
    return new AmlError(code, `element ${this.index} from ${this.request} is ${problem}`, {
      path: this.path,
    });
  }
}

function describe(value: AmlValue | null | undefined): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'bigint') return 'an Integer';
  if (typeof value === 'string') return 'a String';
  if (isBytes(value)) return 'a Buffer';
  return Array.isArray(value) ? 'a Package' : 'a Reference';
}

import { badArgument, checkChoice, checkKeys, checkNumber, checkUint64 } from '../../../core/arguments.js';
import { AmlError } from '../../../core/error.js';
import { MAX_UINT32 } from '../../../core/integer.js';
import type { PciAddress } from '../../../core/spaces.js';
import { BlockFlag, ERROR_TYPES, VENDOR_TYPE, type ErrorTypeName } from './protocol.js';

const PAGE_MASK = 0xffff_ffff_ffff_f000n;

export interface InjectionRequest {
  /** A name, or a value with one bit set. With bit 31, the other bits are the vendor's. */
  readonly type: ErrorTypeName | number;
  /** The processor in which to inject the error. */
  readonly apicId?: number;
  /** The memory address at which to inject the error. */
  readonly address?: bigint | number;
  /** The bits of `address` that count. It must select one page or less. Default: the page. */
  readonly addressMask?: bigint | number;
  /** The PCIe function in which to inject the error. */
  readonly pcie?: Partial<PciAddress>;
  /** Whether to run the trigger table. Default true. */
  readonly trigger?: boolean;
}

/** Checks a request, and converts it to the fields of the parameter block. */
export function encodeRequest(request: InjectionRequest) {
  checkKeys('the request', request, ['type', 'apicId', 'address', 'addressMask', 'pcie', 'trigger']);
  const { apicId, address, addressMask, pcie, trigger = true } = request;
  if (address === undefined && addressMask !== undefined)
    throw new AmlError('AE_BAD_PARAMETER', 'the request has an addressMask, but no address');
  const mask = checkUint64('addressMask', addressMask ?? PAGE_MASK);
  if ((mask & PAGE_MASK) !== PAGE_MASK)
    throw badArgument('addressMask', 'one that selects a page or less', mask);
  return {
    type: encodeType(request.type),
    flags:
      (apicId === undefined ? 0 : BlockFlag.ApicId) |
      (address === undefined ? 0 : BlockFlag.Memory) |
      (pcie === undefined ? 0 : BlockFlag.Pcie),
    apicId: apicId === undefined ? 0 : checkNumber('apicId', apicId, MAX_UINT32),
    address: address === undefined ? 0n : checkUint64('address', address),
    addressMask: address === undefined ? 0n : mask,
    pcie: pcie === undefined ? 0 : encodePcie(pcie),
    trigger: checkChoice('trigger', trigger, [true, false]),
  };
}

export function encodeType(type: ErrorTypeName | number): number {
  if (typeof type === 'string') return 2 ** ERROR_TYPES.indexOf(checkChoice('the type', type, ERROR_TYPES));
  const bits = checkNumber('the type', type, MAX_UINT32);
  if (bits >= VENDOR_TYPE || (bits !== 0 && (bits & (bits - 1)) === 0)) return bits;
  throw badArgument('the type', 'a value with one bit set', type);
}

function encodePcie(pcie: Partial<PciAddress>): number {
  checkKeys('pcie', pcie, ['segment', 'bus', 'device', 'function']);
  const part = (key: keyof PciAddress, greatest: number) =>
    checkNumber(`pcie.${key}`, pcie[key] ?? 0, greatest);
  const bus = (part('segment', 0xff) << 24) | (part('bus', 0xff) << 16);
  return (bus | (part('device', 0x1f) << 11) | (part('function', 7) << 8)) >>> 0;
}

export function decodePcie(id: number): PciAddress {
  return {
    segment: id >>> 24,
    bus: (id >>> 16) & 0xff,
    device: (id >>> 11) & 0x1f,
    function: (id >>> 8) & 7,
  };
}

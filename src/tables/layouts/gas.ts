import { readQword, readUint } from '../../core/bytes.js';

export const GENERIC_ADDRESS_SIZE = 12;

/** Where a register is: the Generic Address Structure (ACPI 6.5, 5.2.3.2). */
export interface GenericAddress {
  /** The ACPI address space ID. */
  readonly space: number;
  readonly bitWidth: number;
  readonly bitOffset: number;
  /** 0 undefined, 1 byte, 2 word, 3 dword, 4 qword. */
  readonly accessSize: number;
  readonly address: bigint;
}

/** Bytes past the end read as 0. */
export function readGenericAddress(bytes: Uint8Array, offset: number): GenericAddress {
  return {
    space: readUint(bytes, offset, 1),
    bitWidth: readUint(bytes, offset + 1, 1),
    bitOffset: readUint(bytes, offset + 2, 1),
    accessSize: readUint(bytes, offset + 3, 1),
    address: readQword(bytes, offset + 4),
  };
}

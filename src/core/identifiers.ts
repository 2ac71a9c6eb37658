import { badArgument, checkUint64, checkUint8Array } from './arguments.js';
import { AmlError } from './error.js';
import { hexDigits } from './text.js';

/** The text of a compressed EISA ID, such as `PNP0A03` (ACPI 6.5, 19.6.37). Only the low 32 bits count. */
export function decodeEisaId(id: number | bigint): string {
  const bits = checkUint64('an EISA ID', id);
  const byte = (index: number) => Number((bits >> BigInt(8 * index)) & 0xffn);
  const vendor = (byte(0) << 8) | byte(1);
  const letters = [10, 5, 0].map((shift) => String.fromCharCode(0x40 + ((vendor >> shift) & 0x1f)));
  return letters.join('') + hexDigits(byte(2), 2) + hexDigits(byte(3), 2);
}

export const UUID_SIZE = 16;

/** Which byte of a `ToUUID` buffer each pair of digits is: the first three groups are little-endian. */
const UUID_ORDER = [3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15];

/** The 16 bytes that ASL's `ToUUID` gives. A UEFI GUID has the same layout. */
export function encodeUuid(text: string): Uint8Array {
  if (typeof text !== 'string' || !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text)) {
    throw badArgument('a UUID', 'written like 33db4d5b-1ff7-401c-9657-7441c03dd766', text);
  }
  const digits = text.replaceAll('-', '');
  return Uint8Array.from(UUID_ORDER, (pair) => parseInt(digits.slice(2 * pair, 2 * pair + 2), 16));
}

/** Formats the 16 bytes of a `ToUUID` buffer as a UUID in lower case. */
export function decodeUuid(bytes: Uint8Array): string {
  checkUint8Array('a UUID', bytes);
  if (bytes.length !== UUID_SIZE) {
    throw new AmlError('AE_BAD_PARAMETER', `a UUID has ${UUID_SIZE} bytes, not ${bytes.length}`);
  }
  const digits = UUID_ORDER.map((index) => hexDigits(bytes[index] ?? 0, 2)).join('');
  return digits.toLowerCase().replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

export function readGuid(bytes: Uint8Array, offset: number): string {
  return decodeUuid(bytes.subarray(offset, offset + UUID_SIZE));
}

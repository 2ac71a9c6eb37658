import { bytesToText, readUint, writeInt } from '../../core/bytes.js';
import { MAX_UINT32 } from '../../core/integer.js';

/** The size of the header that all tables but the RSDP and the FACS start with (ACPI 6.5, 5.2.6). */
export const HEADER_SIZE = 36;
/** The size of an ACPI 1.0 RSDP. In later versions, the first checksum covers this many bytes (5.2.5.3). */
export const RSDP_V1_SIZE = 20;
export const RSDP_V2_SIZE = 36;
const RSDP_SIGNATURE = 'RSD PTR ';

/** Text fields are as the firmware wrote them, less trailing NULs. Fields that a table lacks are '' or 0. */
export interface TableHeader {
  /** Four characters. The root pointer's is given as `RSDP`. */
  readonly signature: string;
  /** Bytes in the whole table. */
  readonly length: number;
  readonly revision: number;
  readonly oemId: string;
  readonly oemTableId: string;
  readonly oemRevision: number;
  readonly creatorId: string;
  readonly creatorRevision: number;
}

export function isRsdp(bytes: Uint8Array, offset = 0): boolean {
  return bytes[offset] === 0x52 && bytesToText(bytes, offset, offset + 8) === RSDP_SIGNATURE;
}

/** The fewest bytes that the table which starts with `bytes` can have. */
export function minimumLength(bytes: Uint8Array): number {
  if (!isRsdp(bytes)) return HEADER_SIZE;
  return readUint(bytes, 15, 1) < 2 ? RSDP_V1_SIZE : RSDP_V2_SIZE;
}

/** Reads a header without checking it. Bytes past the end read as 0. */
export function readHeader(bytes: Uint8Array): TableHeader {
  const none = { oemId: '', oemTableId: '', oemRevision: 0, creatorId: '', creatorRevision: 0 };
  if (isRsdp(bytes)) {
    const revision = readUint(bytes, 15, 1);
    const length = revision < 2 ? RSDP_V1_SIZE : readUint(bytes, 20, 4);
    return { signature: 'RSDP', length, revision, ...none, oemId: readText(bytes, 9, 6) };
  }
  const signature = bytesToText(bytes, 0, 4);
  const length = readUint(bytes, 4, 4);
  if (signature === 'FACS') return { signature, length, revision: readUint(bytes, 32, 1), ...none };
  return {
    signature,
    length,
    revision: readUint(bytes, 8, 1),
    oemId: readText(bytes, 10, 6),
    oemTableId: readText(bytes, 16, 8),
    oemRevision: readUint(bytes, 24, 4),
    creatorId: readText(bytes, 28, 4),
    creatorRevision: readUint(bytes, 32, 4),
  };
}

function readText(bytes: Uint8Array, offset: number, size: number): string {
  let end = offset + size;
  while (end > offset && !bytes[end - 1]) end--;
  return bytesToText(bytes, offset, end);
}

/** The sum of the bytes, modulo 256. It is 0 for an intact table. */
export function checksum(bytes: Uint8Array): number {
  let sum = 0;
  for (let i = 0; i < bytes.length; i++) sum = (sum + (bytes[i] ?? 0)) & 0xff;
  return sum;
}

/** The FACS has no checksum (5.2.10), and the RSDP has two. */
export function hasValidChecksum(table: Uint8Array): boolean {
  if (bytesToText(table, 0, 4) === 'FACS') return true;
  if (isRsdp(table) && checksum(table.subarray(0, RSDP_V1_SIZE)) !== 0) return false;
  return checksum(table) === 0;
}

/** Gives a copy of the table whose header has its true length, this OEM revision, and the right checksum. */
export function withHeader(table: Uint8Array, oemRevision: number): Uint8Array {
  const bytes = new Uint8Array(table);
  writeInt(bytes, 4, 4, bytes.length);
  writeInt(bytes, 24, 4, oemRevision);
  bytes[9] = readUint(bytes, 9, 1) - checksum(bytes);
  return bytes;
}

/** Like `withHeader`, with an OEM revision above the original's, if there is one. A higher one stays. */
export function raiseRevision(table: Uint8Array, original = readHeader(table)): Uint8Array {
  const next = Math.min(original.oemRevision + 1, MAX_UINT32);
  return withHeader(table, Math.max(next, readHeader(table).oemRevision));
}

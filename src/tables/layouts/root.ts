import { readInt, readQword, readUint } from '../../core/bytes.js';
import { AmlError, type FaultReporter } from '../../core/error.js';
import type { Limits } from '../../core/limits.js';
import { noting, type Steps } from '../../core/steps.js';
import { hex } from '../../core/text.js';
import { MAX_TABLES, tooManyTables } from '../checks.js';
import { fromMemory } from '../content.js';
import {
  hasValidChecksum,
  HEADER_SIZE,
  isRsdp,
  minimumLength,
  readHeader,
  RSDP_V1_SIZE,
  RSDP_V2_SIZE,
} from './header.js';
import type { TableMemory } from '../memory.js';

// Where a PC's firmware leaves the RSDP (ACPI 6.5, 5.2.5.1).
const EBDA_POINTER = 0x40en;
const EBDA_LOWEST = 0x400;
const EBDA_SEARCH_SIZE = 1024;
const BIOS_AREA = 0xe_0000n;
const BIOS_AREA_SIZE = 0x2_0000;
const RSDP_ALIGNMENT = 16;
const RSDP_SIGNATURE_SIZE = 8;

/** The addresses that the XSDT or RSDT lists. Without `rsdpAddress`, scans for the RSDP. */
export function* listTables(
  memory: TableMemory,
  limits: Limits,
  report: FaultReporter,
  rsdpAddress?: bigint,
): Steps<bigint[]> {
  const rsdp = yield* rsdpAddress === undefined
    ? scan(memory, report)
    : readRsdp(memory, report, rsdpAddress);
  const rsdt = BigInt(readUint(rsdp, 16, 4));
  const xsdt = readQword(rsdp, 24);

  function* read(signature: string, address: bigint): Steps<bigint[]> {
    const { content, bytes } = yield* fromMemory(memory, limits, address, signature);
    if (!content.checksumValid) report(badChecksum(signature, address), 'used anyway');
    return rootEntries(bytes, `the ${signature} at ${hex(address)}`);
  }

  if (!xsdt && !rsdt)
    throw new AmlError('AE_NO_ACPI_TABLES', 'the RSDP points to neither an XSDT nor an RSDT');
  if (!rsdt) return yield* read('XSDT', xsdt);
  if (!xsdt) return yield* read('RSDT', rsdt);
  return (
    (yield* noting(read('XSDT', xsdt), (fault) => report(fault, 'using the RSDT'))) ??
    (yield* read('RSDT', rsdt))
  );
}

/** The addresses that an XSDT or RSDT lists. `where` prefixes the error message. */
export function rootEntries(bytes: Uint8Array, where = 'the root table'): bigint[] {
  const entrySize = readHeader(bytes).signature === 'XSDT' ? 8 : 4;
  const count = Math.floor((bytes.length - HEADER_SIZE) / entrySize);
  if (count > MAX_TABLES) throw tooManyTables(where);
  const entry = (index: number) => BigInt(readInt(bytes, HEADER_SIZE + index * entrySize, entrySize));
  // Firmware leaves null entries where it has dropped a table.
  return Array.from({ length: count }, (_, index) => entry(index)).filter((target) => target !== 0n);
}

function* readRsdp(memory: TableMemory, report: FaultReporter, address: bigint): Steps<Uint8Array> {
  let rsdp = yield* memory.read(address, RSDP_V1_SIZE);
  if (!isRsdp(rsdp)) {
    throw new AmlError(
      'AE_BAD_SIGNATURE',
      `there is no RSDP at ${hex(address)}: "RSD PTR " does not stand there`,
    );
  }
  if (minimumLength(rsdp) > RSDP_V1_SIZE) rsdp = yield* memory.read(address, RSDP_V2_SIZE);
  if (!hasValidChecksum(rsdp)) report(badChecksum('RSDP', address), 'used anyway');
  return rsdp;
}

function* scan(memory: TableMemory, report: FaultReporter): Steps<Uint8Array> {
  // An emulator's memory may leave out the first page.
  const rsdp =
    (yield* noting(searchEbda(memory), (fault) => report(fault, 'EBDA not searched'))) ??
    (yield* search(memory, BIOS_AREA, BIOS_AREA_SIZE));
  if (rsdp) return rsdp;
  throw new AmlError(
    'AE_NOT_FOUND',
    'there is no valid RSDP in the EBDA or from 0xE0000 to 0xFFFFF; give its address, as UEFI machines need',
  );
}

function* searchEbda(memory: TableMemory): Steps<Uint8Array | undefined> {
  const ebda = readUint(yield* memory.read(EBDA_POINTER, 2), 0, 2) * 16;
  return ebda > EBDA_LOWEST ? yield* search(memory, BigInt(ebda), EBDA_SEARCH_SIZE) : undefined;
}

/**
 * Finds the RSDP in an area. The checksum is tested, because the firmware's own code may contain the
 * signature too.
 */
function* search(memory: TableMemory, start: bigint, length: number): Steps<Uint8Array | undefined> {
  const area = memory.readsInBulk ? yield* memory.read(start, length) : undefined;
  function* read(at: number, size: number): Steps<Uint8Array> {
    return (
      area?.subarray(at, at + size) ?? (yield* memory.read(start + BigInt(at), Math.min(size, length - at)))
    );
  }
  for (let at = 0; at < length; at += RSDP_ALIGNMENT) {
    if (!isRsdp(yield* read(at, RSDP_SIGNATURE_SIZE))) continue;
    const candidate = yield* read(at, RSDP_V2_SIZE);
    const size = minimumLength(candidate);
    const rsdp = candidate.subarray(0, size);
    if (rsdp.length === size && hasValidChecksum(rsdp)) return rsdp;
  }
  return undefined;
}

function badChecksum(signature: string, address: bigint): AmlError {
  return new AmlError('AE_BAD_CHECKSUM', `${signature} at ${hex(address)} has a wrong checksum`);
}

import { checkChoice, checkKeys } from '../../core/arguments.js';
import { readQword, readUint } from '../../core/bytes.js';
import { runWithOptions, type Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { isFault, runSteps, type Steps } from '../../core/steps.js';
import { hex, plural } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { openMemory, type OpenRange } from '../steps.js';
import { endOf, MEMORY_END, type AddressRange } from './ranges.js';
import {
  BLOCK_HEADER_SIZE,
  blockLength,
  decodeStatusBlock,
  type StatusBlock,
} from './records/status-block.js';
import { readTable, tableBytes } from './tables.js';

const BERT_SIZE = 48;
/** Reading is capped, because a damaged table can declare a region of 4 GiB. */
const MAX_BYTES_READ = 0x40_0000;

export interface BootErrorOptions {
  readonly clear?: boolean | undefined;
}

/** The region where firmware leaves the errors of the previous boot (ACPI 6.5, 18.3.1), and what it holds. */
export interface BootErrors extends AddressRange {
  readonly blocks: readonly StatusBlock[];
  /** Why reading stopped early, if it did. The blocks before the fault are valid. */
  readonly faults: readonly string[];
}

export function decodeBert(bytes: Uint8Array): AddressRange {
  const table = tableBytes('BERT', bytes, BERT_SIZE);
  const length = readUint(table, 36, 4);
  const address = readQword(table, 40);
  const bad = (reason: string) => new AmlError('AE_BAD_DATA', `the boot error region ${reason}`);
  if (length < BLOCK_HEADER_SIZE)
    throw bad(`has ${plural(length, 'byte')}, but a status block needs ${BLOCK_HEADER_SIZE}`);
  if (address === 0n) throw bad('has address 0');
  if (endOf({ address, length }) > MEMORY_END) throw bad(`at ${hex(address)} passes the end of memory`);
  return { address, length };
}

/** Reads the machine's boot error region. `clear` marks each block that was read as seen, as an OS does. */
export function readBootErrors(acpi: Acpi, options: BootErrorOptions = {}): BootErrors {
  return runSteps(readingBootErrors(acpi, options));
}

export async function readBootErrorsAsync(
  acpi: Acpi,
  options: BootErrorOptions & Cancellable = {},
): Promise<BootErrors> {
  return runWithOptions(options, (others) => readingBootErrors(acpi, others));
}

export function* readingBootErrors(acpi: Acpi, options: BootErrorOptions): Steps<BootErrors> {
  checkKeys('the options', options, ['clear']);
  const clear = checkChoice('clear', options.clear ?? false, [true, false]);
  const region = decodeBert(readTable(acpi, 'BERT'));
  const range = yield* openMemory(acpi, region);
  const blocks: StatusBlock[] = [];
  let offset = 0;
  try {
    for (let block; (block = yield* readBlockAt(range, offset, region.length)); offset += block.length) {
      blocks.push(block);
      if (clear) yield* range.write(offset, 32, 0);
    }
    return { ...region, blocks, faults: [] };
  } catch (error) {
    if (!isFault(error)) throw error;
    return { ...region, blocks, faults: [`at offset ${offset} of the boot error region, ${error.reason}`] };
  } finally {
    range.close();
  }
}

function* readBlockAt(
  range: OpenRange,
  offset: number,
  regionLength: number,
): Steps<StatusBlock | undefined> {
  const room = regionLength - offset;
  if (room < BLOCK_HEADER_SIZE) return undefined;
  const header = yield* range.readBytes(offset, BLOCK_HEADER_SIZE);
  // A status of 0 marks an empty block, whose length fields mean nothing.
  if (readUint(header, 0, 4) === 0) return undefined;
  const length = blockLength(header);
  if (length > room)
    throw new AmlError('AE_BAD_DATA', `the status block declares ${length} bytes, but ${room} are left`);
  if (offset + length > MAX_BYTES_READ)
    throw new AmlError('AE_LIMIT', `the status block ends past the ${MAX_BYTES_READ} bytes that are read`);
  return decodeStatusBlock(yield* range.readBytes(offset, length));
}

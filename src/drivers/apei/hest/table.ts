import { readUint } from '../../../core/bytes.js';
import { Space } from '../../../core/spaces.js';
import { hex, plural } from '../../../core/text.js';
import { BANK_SIZE, SOURCE_LAYOUTS, type ErrorSource } from './sources.js';
import { BLOCK_HEADER_SIZE } from '../records/status-block.js';
import { tableBytes } from '../tables.js';

const FIRST_SOURCE = 40;

export interface Hest {
  /** The error sources that could be read. */
  readonly sources: readonly ErrorSource[];
  readonly faults: readonly string[];
}

/** Reads a Hardware Error Source Table (ACPI 6.5, 18.3.2). Throws only if the bytes are not a whole HEST. */
export function decodeHest(bytes: Uint8Array): Hest {
  const table = tableBytes('HEST', bytes, FIRST_SOURCE);
  const count = readUint(table, 36, 4);
  const sources: ErrorSource[] = [];
  const faults: string[] = [];
  const enabledGenericIds = new Set<number>();
  let offset = FIRST_SOURCE;
  while (sources.length < count) {
    const place = `source ${sources.length}, at offset ${offset},`;
    const rest = table.subarray(offset);
    // A source has no length field, so nothing after a bad one can be found.
    const stopWith = (fault: string) => ({ sources, faults: [...faults, fault] });
    if (rest.length < 2)
      return stopWith(`the table declares ${plural(count, 'source')}, but ends after ${sources.length}`);
    const type = readUint(rest, 0, 2);
    const layout = SOURCE_LAYOUTS[type];
    if (!layout) return stopWith(`${place} has the unknown type ${type}, so the rest cannot be read`);
    const banks = layout.bankCountAt === undefined ? 0 : readUint(rest, layout.bankCountAt, 1);
    const size = layout.size + banks * BANK_SIZE;
    if (size > rest.length) return stopWith(`${place} needs ${size} bytes, but ${rest.length} are left`);

    const whole = rest.subarray(0, size);
    const source = layout.read(whole);
    if (whole.every((byte) => byte === 0)) faults.push(`${place} is all zeros`);
    faults.push(...genericFaults(source, enabledGenericIds).map((fault) => `${place} ${fault}`));
    sources.push(source);
    offset += size;
  }
  const unread = table.subarray(offset);
  if (unread.some((byte) => byte !== 0)) {
    faults.push(
      `data is left in the ${plural(unread.length, 'byte')} after the last source, from offset ${offset}; a source count or a bank count may be too low`,
    );
  }
  return { sources, faults };
}

/** Lists the faults that would keep an OS from using an enabled generic source, and adds its ID to `ids`. */
function genericFaults(source: ErrorSource, ids: Set<number>): string[] {
  if (!source.enabled || !('statusAddress' in source)) return [];
  const faults: string[] = [];
  if (ids.has(source.id)) faults.push(`has the ID ${hex(source.id)} of another enabled generic source`);
  ids.add(source.id);
  const registers = {
    status: source.statusAddress,
    ...('ackRegister' in source && { acknowledge: source.ackRegister }),
  };
  for (const [name, { address, space }] of Object.entries(registers)) {
    if (address === 0n) faults.push(`has its ${name} register at address 0`);
    else if (space !== Space.SystemMemory && space !== Space.SystemIO)
      faults.push(`has its ${name} register in space ${space}, which is neither memory nor I/O`);
  }
  if (source.statusBlockLength < BLOCK_HEADER_SIZE)
    faults.push(
      `has ${plural(source.statusBlockLength, 'byte')} for a status block, which needs ${BLOCK_HEADER_SIZE}`,
    );
  const { type, pollInterval } = source.notification;
  if (type === 'polled' && pollInterval === 0) faults.push('is polled, but has a poll interval of 0');
  if (type.startsWith('reserved')) faults.push(`has a notification type that is ${type}`);
  return faults;
}

import { readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import { plural } from '../../../core/text.js';
import { readSection, type ErrorSection, type SectionOffsets } from './sections.js';
import { checkSize, copyOf, namesOfBits, readSeverity, readTimestamp, type Severity } from '../values.js';

export const BLOCK_HEADER_SIZE = 20;
const ENTRY_SIZE = 64;
/** From this revision on, an entry's header ends with a timestamp. */
const TIMED_REVISION = 0x300;
const TIMED_ENTRY_SIZE = 72;
const ENTRY: SectionOffsets = {
  guid: 0,
  severity: 16,
  valid: 22,
  flags: 23,
  flagsSize: 1,
  fruId: 28,
  fruText: 44,
};
const STATUS_BITS = ['uncorrectable', 'correctable', 'several uncorrectable', 'several correctable'];

/** A Generic Error Status Block (ACPI 6.5, 18.3.2.7.1). */
export interface StatusBlock {
  readonly length: number;
  readonly status: readonly string[];
  readonly severity: Severity;
  readonly sections: readonly ErrorSection[];
  readonly rawData: Uint8Array;
}

function readExtents(header: Uint8Array) {
  return {
    rawOffset: readUint(header, 4, 4),
    rawLength: readUint(header, 8, 4),
    dataEnd: BLOCK_HEADER_SIZE + readUint(header, 12, 4),
  };
}

export function blockLength(header: Uint8Array): number {
  const { rawOffset, rawLength, dataEnd } = readExtents(header);
  return Math.max(dataEnd, rawLength > 0 ? rawOffset + rawLength : 0);
}

/** Checks a block and decodes it. Bytes past its end are ignored. */
export function decodeStatusBlock(bytes: Uint8Array): StatusBlock {
  checkSize('the status block', bytes, BLOCK_HEADER_SIZE);
  const { rawOffset, rawLength, dataEnd } = readExtents(bytes);
  if (rawLength > 0 && rawOffset < dataEnd) {
    throw new AmlError(
      'AE_BAD_DATA',
      `the status block's raw data starts at ${rawOffset}, before its entries end at ${dataEnd}`,
    );
  }
  const length = blockLength(bytes);
  checkSize('the status block', bytes, length);
  return {
    length,
    status: namesOfBits(readUint(bytes, 0, 4) & 0xf, STATUS_BITS),
    severity: readSeverity('the status block', bytes, 16),
    sections: readEntries(bytes.subarray(BLOCK_HEADER_SIZE, dataEnd)),
    rawData: copyOf(bytes, rawOffset, rawLength),
  };
}

/** As in Linux, the data length says where the entries end, and the block's entry count is ignored. */
function readEntries(data: Uint8Array): ErrorSection[] {
  const sections: ErrorSection[] = [];
  for (let rest = data; rest.length > 0;) {
    const what = `entry ${sections.length} of the status block`;
    const timed = readUint(rest, 20, 2) >= TIMED_REVISION;
    const header = timed ? TIMED_ENTRY_SIZE : ENTRY_SIZE;
    const payload = readUint(rest, 24, 4);
    if (header + payload > rest.length) {
      throw new AmlError(
        'AE_BAD_DATA',
        `${what} needs ${header + payload} bytes, but the data length leaves ${plural(rest.length, 'byte')}`,
      );
    }
    const section = readSection(what, rest, ENTRY, copyOf(rest, header, payload));
    const hasTime = timed && (readUint(rest, ENTRY.valid, 1) & 4) !== 0;
    sections.push(hasTime ? { ...section, timestamp: readTimestamp(rest, ENTRY_SIZE) } : section);
    rest = rest.subarray(header + payload);
  }
  return sections;
}

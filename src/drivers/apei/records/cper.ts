import {
  badArgument,
  checkChoice,
  checkKeys,
  checkUint64,
  checkUint8Array,
} from '../../../core/arguments.js';
import { readQword, readUint, textToBytes, writeInt } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import { encodeUuid, readGuid } from '../../../core/identifiers.js';
import { MAX_UINT32 } from '../../../core/integer.js';
import { hex, plural } from '../../../core/text.js';
import { RECORD, recordLength, SIGNATURE } from './header.js';
import { readSection, SECTION_TYPES, type ErrorSection, type SectionOffsets } from './sections.js';
import {
  checkSize,
  copyOf,
  namesOfBits,
  readSeverity,
  readTimestamp,
  SEVERITIES,
  type Severity,
} from '../values.js';

const REVISION = 0x100;
const DESCRIPTOR_SIZE = 72;
const MAX_SECTIONS = 0xffff;
const DESCRIPTOR: SectionOffsets = {
  valid: 10,
  flags: 12,
  flagsSize: 4,
  guid: 16,
  fruId: 32,
  severity: 48,
  fruText: 52,
};

/** A Common Platform Error Record (UEFI, appendix N). */
export interface ErrorRecord {
  readonly id: bigint;
  readonly length: number;
  readonly revision: number;
  readonly severity: Severity;
  readonly flags: readonly string[];
  readonly timestamp?: string;
  readonly platformId?: string;
  readonly partitionId?: string;
  readonly creatorId: string;
  readonly notificationType: string;
  readonly sections: readonly ErrorSection[];
}

export interface RecordOptions {
  readonly id: bigint | number;
  /** Default `corrected`. */
  readonly severity?: Severity | undefined;
  readonly sections?: readonly SectionOptions[] | undefined;
}

export interface SectionOptions {
  /** A name such as `memory`, or a GUID. */
  readonly type: string;
  readonly data: Uint8Array;
  /** Default: the record's. */
  readonly severity?: Severity | undefined;
}

/** Checks a record and decodes it. Bytes past its declared length are ignored. */
export function decodeRecord(bytes: Uint8Array): ErrorRecord {
  const length = checkHeader(bytes);
  const valid = readUint(bytes, 16, 4);
  return {
    id: readQword(bytes, RECORD.id),
    length,
    revision: readUint(bytes, 4, 2),
    severity: readSeverity('the record', bytes, 12),
    flags: namesOfBits(readUint(bytes, 104, 4), ['recovered', 'previous boot', 'simulated']),
    ...((valid & 2) !== 0 && { timestamp: readTimestamp(bytes, 24) }),
    ...((valid & 1) !== 0 && { platformId: readGuid(bytes, 32) }),
    ...((valid & 4) !== 0 && { partitionId: readGuid(bytes, 48) }),
    creatorId: readGuid(bytes, 64),
    notificationType: readGuid(bytes, 80),
    sections: readSections(bytes.subarray(0, length)),
  };
}

/** Checks the signature, and that the section descriptors fit. Gives the record's length. */
function checkHeader(bytes: Uint8Array): number {
  const length = recordLength('the record', bytes);
  const end = readUint(bytes, 6, 4);
  if (end !== MAX_UINT32)
    throw new AmlError(
      'AE_BAD_SIGNATURE',
      `the record's signature ends with ${hex(end)}, not ${hex(MAX_UINT32)}`,
    );
  const count = readUint(bytes, 10, 2);
  if (length < descriptorAt(count)) {
    const needs = `a header with ${plural(count, 'section')} needs ${descriptorAt(count)}`;
    throw new AmlError('AE_BAD_DATA', `the record declares ${plural(length, 'byte')}, but ${needs}`);
  }
  checkSize('the record', bytes, length);
  return length;
}

function descriptorAt(index: number): number {
  return RECORD.headerSize + index * DESCRIPTOR_SIZE;
}

function readSections(record: Uint8Array): ErrorSection[] {
  const count = readUint(record, 10, 2);
  const start = descriptorAt(count);
  const places = Array.from({ length: count }, (_, index) => {
    const descriptor = record.subarray(descriptorAt(index), descriptorAt(index + 1));
    return {
      what: `section ${index}`,
      descriptor,
      offset: readUint(descriptor, 0, 4),
      length: readUint(descriptor, 4, 4),
    };
  });
  let free = start;
  for (const { what, offset, length } of [...places].sort((a, b) => a.offset - b.offset)) {
    const place = `${what}, of ${plural(length, 'byte')} at offset ${offset},`;
    if (offset < start || offset + length > record.length)
      throw new AmlError(
        'AE_BAD_DATA',
        `${place} is outside the record's body, ${start} to ${record.length}`,
      );
    if (length > 0 && offset < free) throw new AmlError('AE_BAD_DATA', `${place} overlaps another section`);
    free = Math.max(free, offset + length);
  }
  return places.map(({ what, descriptor, offset, length }) =>
    readSection(what, descriptor, DESCRIPTOR, copyOf(record, offset, length)),
  );
}

/** Builds a record that `decodeRecord` accepts. */
export function buildRecord(options: RecordOptions): Uint8Array {
  checkKeys('the record', options, ['id', 'severity', 'sections']);
  const { severity = 'corrected', sections = [] } = options;
  checkSections(sections);
  let offset = descriptorAt(sections.length);
  const length = sections.reduce((sum, { data }) => sum + data.length, offset);
  if (length > MAX_UINT32) throw badArgument("the record's length", `at most ${hex(MAX_UINT32)}`, length);
  const record = new Uint8Array(length);
  record.set(textToBytes(SIGNATURE));
  writeInt(record, 4, 2, REVISION);
  writeInt(record, 6, 4, MAX_UINT32);
  writeInt(record, 10, 2, sections.length);
  writeInt(record, 12, 4, severityCode(severity));
  writeInt(record, RECORD.length, 4, length);
  writeInt(record, RECORD.id, 8, checkUint64("the record's id", options.id));
  for (const [index, section] of sections.entries()) {
    const descriptor = record.subarray(descriptorAt(index));
    writeInt(descriptor, 0, 4, offset);
    writeInt(descriptor, 4, 4, section.data.length);
    writeInt(descriptor, 8, 2, REVISION);
    descriptor.set(encodeType(section.type), DESCRIPTOR.guid);
    writeInt(descriptor, DESCRIPTOR.severity, 4, severityCode(section.severity ?? severity));
    record.set(section.data, offset);
    offset += section.data.length;
  }
  // Decoding the sections throws if the data of one does not suit its type.
  readSections(record);
  return record;
}

function checkSections(sections: readonly SectionOptions[]): void {
  const given: unknown = sections;
  if (!Array.isArray(given) || given.length > MAX_SECTIONS)
    throw badArgument('the sections', `an array of at most ${MAX_SECTIONS}`, given);
  for (const section of sections) {
    checkKeys('a section', section, ['type', 'data', 'severity']);
    checkUint8Array("a section's data", section.data);
  }
}

function severityCode(severity: unknown): number {
  return SEVERITIES.indexOf(checkChoice('the severity', severity, SEVERITIES));
}

function encodeType(type: unknown): Uint8Array {
  const guid = SECTION_TYPES.find(({ name }) => name === type)?.guid ?? type;
  if (typeof guid === 'string' && /^[\da-f]{8}-/i.test(guid)) return encodeUuid(guid);
  throw badArgument(
    "a section's type",
    `a GUID or one of ${SECTION_TYPES.map(({ name }) => name).join(', ')}`,
    type,
  );
}

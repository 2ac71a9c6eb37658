import { badArgument } from '../../../core/arguments.js';
import { hex, hexDigits, plural, printable } from '../../../core/text.js';
import type { FieldValue } from './layouts.js';
import type { ErrorSection } from './sections.js';
import type { ErrorRecord } from './cper.js';
import type { StatusBlock } from './status-block.js';

const ROW = 16;

/** Indented text, safe for a terminal. */
export function formatRecord(record: ErrorRecord): string {
  checkDecoded('the record', record, 'revision', 'decodeRecord');
  const { id, length, severity, sections, revision, ...rest } = record;
  const known = Object.entries(rest).filter(
    ([, value]) => typeof value !== 'string' || !/^[0-]+$/.test(value),
  );
  return withHeading(`record ${hex(id)}: ${severity}, revision ${hex(revision)}, ${plural(length, 'byte')}`, [
    ...formatFields(Object.fromEntries(known)),
    ...sections.flatMap(formatSection),
  ]).join('\n');
}

/** Indented text, safe for a terminal. */
export function formatStatusBlock(block: StatusBlock): string {
  checkDecoded('the status block', block, 'rawData', 'decodeStatusBlock');
  const { length, severity, status, sections, rawData } = block;
  return withHeading(`status block: ${severity}, ${plural(length, 'byte')}`, [
    ...formatFields({ status }),
    ...sections.flatMap(formatSection),
    ...formatFields({ rawData }),
  ]).join('\n');
}

/** Catches raw bytes, or a record given for a status block. Only the expected type has `uniqueKey`. */
function checkDecoded(name: string, value: unknown, uniqueKey: string, decoder: string): void {
  if (typeof value !== 'object' || value === null || !(uniqueKey in value))
    throw badArgument(name, `what ${decoder} gives`, value);
}

function formatSection({
  type,
  severity,
  flags,
  fruId,
  fruText,
  timestamp,
  fields,
  data,
}: ErrorSection): string[] {
  return withHeading(
    `${type} section: ${severity}`,
    formatFields({ flags, fruId, fruText, timestamp, ...(fields ?? { data }) }),
  );
}

function formatFields(fields: Readonly<Record<string, FieldValue | undefined>>): string[] {
  return Object.entries(fields).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value !== 'object')
      return `${name}: ${typeof value === 'bigint' ? hex(value) : printable(String(value))}`;
    if (value.length === 0) return [];
    return ArrayBuffer.isView(value)
      ? withHeading(`${name}:`, hexRows(value))
      : `${name}: ${value.join(', ')}`;
  });
}

function hexRows(bytes: Uint8Array): string[] {
  return Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, index) => {
    const row = bytes.subarray(index * ROW, (index + 1) * ROW);
    return `${hexDigits(index * ROW, 4)}: ${Array.from(row, (byte) => hexDigits(byte, 2)).join(' ')}`;
  });
}

export function withHeading(heading: string, lines: readonly string[]): string[] {
  return [heading, ...lines.map((line) => `  ${line}`)];
}

// The record of the tables that an archive was made for. Users keep archives, so its format is fixed (docs/reference/tables.md).
import { bytesToText, textToBytes } from '../../core/bytes.js';
import { hexDigits } from '../../core/text.js';
import type { ArchiveFile } from '../files/cpio.js';

export const RECORD_PATH = 'acpi-aml/original-tables';
const HEADING = 'acpi-aml original tables, version 1';
const LINE = /^([!-~]+) (\d+ [\dA-F]{8})(?: ([!-~]+))?$/;

export interface RecordedTable {
  readonly label: string;
  readonly fingerprint: string;
  /** The path of the file that replaces it. */
  readonly file?: string | undefined;
}

export function writeRecord(tables: readonly RecordedTable[]): ArchiveFile {
  const lines = tables.map(({ label, fingerprint, file }) =>
    [label, fingerprint, file].filter(Boolean).join(' '),
  );
  return { name: RECORD_PATH, bytes: textToBytes([HEADING, ...lines, ''].join('\n')) };
}

/** Gives `undefined` for a record that is damaged, or of a later version. */
export function readRecord({ bytes }: ArchiveFile): RecordedTable[] | undefined {
  const [heading, ...lines] = bytesToText(bytes).trimEnd().split('\n');
  const tables = lines.flatMap((line) => {
    const [, label, fingerprint, file] = LINE.exec(line) ?? [];
    return label && fingerprint ? { label, fingerprint, file } : [];
  });
  return heading === HEADING && tables.length === lines.length ? tables : undefined;
}

/** The length, and the CRC-32 that gzip uses (RFC 1952). */
export function fingerprintOf(bytes: Uint8Array): string {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb8_8320 : 0);
  }
  return `${bytes.length} ${hexDigits(~crc >>> 0, 8)}`;
}

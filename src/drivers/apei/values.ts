import { checkUint8Array } from '../../core/arguments.js';
import { bytesToText, readQword, readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { hex, hexDigits, plural } from '../../core/text.js';

/** The index of each severity is its code. */
export const SEVERITIES = ['recoverable', 'fatal', 'corrected', 'informational'] as const;
export type Severity = (typeof SEVERITIES)[number];

export function checkSize(what: string, bytes: Uint8Array, least: number): void {
  checkUint8Array(what, bytes);
  if (bytes.length < least)
    throw new AmlError('AE_BAD_DATA', `${what} has ${plural(bytes.length, 'byte')}, but needs ${least}`);
}

/** Copies a range of bytes. `slice` will not do, because on a Node `Buffer` it shares the memory. */
export function copyOf(bytes: Uint8Array, offset: number, length: number): Uint8Array {
  return new Uint8Array(bytes.subarray(offset, offset + length));
}

/** Reads a text field, which ends at its first NUL. */
export function readText(bytes: Uint8Array, offset: number, size: number): string {
  const end = bytes.subarray(offset, offset + size).indexOf(0);
  return bytesToText(bytes, offset, offset + (end < 0 ? size : end));
}

export function readSeverity(what: string, bytes: Uint8Array, offset: number): Severity {
  const code = readUint(bytes, offset, 4);
  const severity = SEVERITIES[code];
  if (severity) return severity;
  throw new AmlError('AE_BAD_DATA', `${what} has severity ${hex(code)}; only 0 to 3 are defined`);
}

/**
 * Formats a timestamp, as in `2026-03-14T15:09:26`. UEFI asks for BCD, but Windows writes binary, which shows
 * in a century of 19 to 21. Anything else is given as a raw number, since Linux stores Unix time in this field.
 */
export function readTimestamp(bytes: Uint8Array, offset: number): string {
  const parts = bytes.subarray(offset, offset + 8);
  const isBinary = [19, 20, 21].includes(parts[7] ?? 0);
  const [second, minute, hour, , day, month, year, century] = Array.from(parts, (byte) =>
    isBinary ? String(byte).padStart(2, '0') : hexDigits(byte, 2),
  );
  const text = `${century}${year}-${month}-${day}T${hour}:${minute}:${second}`;
  const isDate = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])T([01]\d|2[0-3])(:[0-5]\d){2}$/.test(text);
  return isDate ? text : hex(readQword(bytes, offset), 16);
}

export function nameOf(code: number, names: Readonly<Record<number, string>>): string {
  return names[code] ?? `reserved (${code})`;
}

export function namesOfBits(bits: number, names: Readonly<Record<number, string>>): string[] {
  const found: string[] = [];
  for (let bit = 0; bit < 32; bit++) if ((bits >>> bit) & 1) found.push(names[bit] ?? `bit ${bit}`);
  return found;
}

import { hex, hexDigits } from '../../core/text.js';
import type { AmlError, AmlValue } from '../../index.js';
import type { Output } from './output.js';
import { checkFitsOutput } from './values.js';

interface JsonValue {
  readonly type: 'Integer' | 'String' | 'Buffer' | 'Package' | 'Reference';
  readonly value: string | (JsonValue | null)[];
}

/** Integers are strings, so that 64-bit values survive. No value, and an empty element, are `null`. */
export function valueToJson(value: AmlValue | null | undefined): JsonValue | null {
  checkFitsOutput(value);
  return convert(value);
}

function convert(value: AmlValue | null | undefined): JsonValue | null {
  if (value === undefined || value === null) return null;
  if (typeof value === 'bigint') return { type: 'Integer', value: hex(value) };
  if (typeof value === 'string') return { type: 'String', value };
  if (value instanceof Uint8Array)
    return { type: 'Buffer', value: Array.from(value, (byte) => hexDigits(byte, 2)).join('') };
  if (Array.isArray(value)) return { type: 'Package', value: value.map(convert) };
  return { type: 'Reference', value: value.path };
}

export function errorToJson({ code, message }: AmlError): { code: string; message: string } {
  return { code, message };
}

/** One line of ASCII, with each `bigint` in hex: `JSON.stringify` alone lets control characters through. */
export function jsonLine(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? hex(item) : item)).replace(
    /[^ -~]/g,
    (character) => `\\u${hexDigits(character.charCodeAt(0), 4)}`,
  );
}

export function printRecords(out: Output, records: readonly object[]): void {
  for (const record of records) out.print(jsonLine(record));
}

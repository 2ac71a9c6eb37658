import { hex, hexDigits } from '../core/text.js';
import type { AmlValue } from '../index.js';

export interface JsonValue {
  readonly type: 'Integer' | 'String' | 'Buffer' | 'Package' | 'Reference';
  readonly value: string | (JsonValue | null)[];
}

/** Integers are strings, so that 64-bit values survive. No value, and an empty element, are `null`. */
export function valueToJson(value: AmlValue | null | undefined): JsonValue | null {
  if (value === undefined || value === null) return null;
  if (typeof value === 'bigint') return { type: 'Integer', value: hex(value) };
  if (typeof value === 'string') return { type: 'String', value };
  if (value instanceof Uint8Array)
    return { type: 'Buffer', value: Buffer.from(value).toString('hex').toUpperCase() };
  if (Array.isArray(value)) return { type: 'Package', value: value.map(valueToJson) };
  return { type: 'Reference', value: value.path };
}

/** One line of ASCII: `JSON.stringify` alone lets through control characters that terminals act on. */
export function jsonLine(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -~]/g,
    (character) => `\\u${hexDigits(character.charCodeAt(0), 4)}`,
  );
}

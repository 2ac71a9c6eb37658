import { hex, hexDigits, quote } from '../core/text.js';
import type { AmlValue } from '../index.js';

const LINE_WIDTH = 80;
const BYTES_PER_LINE = 16;

/** As ASL writes a value. */
export function formatValue(value: AmlValue | null | undefined, indent = ''): string {
  if (value === undefined) return '(no value)';
  if (value === null) return '(empty)';
  if (typeof value === 'bigint') return hex(value);
  if (typeof value === 'string') return quote(value);
  if (value instanceof Uint8Array) return block(`Buffer (${value.length})`, byteLines(value), indent);
  if (!Array.isArray(value)) return value.path;
  const elements = value.map((element) => formatValue(element, `${indent}  `));
  return block(`Package (${value.length})`, elements, indent);
}

function byteLines(bytes: Uint8Array): string[] {
  return Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) => {
    const row = bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE);
    return Array.from(row, (byte) => `0x${hexDigits(byte, 2)}`).join(', ');
  });
}

function block(head: string, items: readonly string[], indent: string): string {
  if (items.length === 0) return `${head} {}`;
  const line = `${head} { ${items.join(', ')} }`;
  if (indent.length + line.length <= LINE_WIDTH) return line;
  return `${head} {\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}}`;
}

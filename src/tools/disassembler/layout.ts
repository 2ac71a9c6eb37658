import { formatName, formatSegment, paddedSegment, type NamePath, type Segment } from '../../core/name.js';
import { hex } from '../../core/text.js';

/** Deeper code is indented no further, or the text would grow with the square of the depth. */
const MAX_INDENT = 40;
const INDENTS = Array.from({ length: MAX_INDENT + 1 }, (_, level) => '    '.repeat(level));
const BYTES_PER_LINE = 8;
const BYTE_TEXTS = Array.from({ length: 256 }, (_, byte) => hex(byte, 2));

/** These are ASL keywords, so a name that would spell one keeps its trailing underscores. */
const KEYWORDS = new Set(
  'AND DMA FOR IF IO IRQ LOR MEQ MGE MGT MID MLE MLT MOD MTR NOR NOT ONE OR PCC XOR'.split(' '),
);

/** These keywords leave no room for an underscore, so such a name is written as a path. */
const FULL_KEYWORD = /^(?:ARG[0-6]|CASE|EDGE|ELSE|IPMI|LAND|LNOT|LOAD|LOCK|NAME|NAND|NOOP|ONES|WAIT|ZERO)$/;

export function indent(level: number): string {
  return INDENTS[Math.min(level, MAX_INDENT)] ?? '';
}

/** Puts the items between braces, one on each line. The braces start on a new line, indented to `level`. */
export function braces(items: readonly string[], level: number, separator = ','): string {
  if (items.length === 0) return ' {}';
  const inside = `\n${indent(level + 1)}`;
  return `\n${indent(level)}{${inside}${items.join(separator + inside)}\n${indent(level)}}`;
}

export function byteRows(bytes: Uint8Array): string[] {
  const rows: string[] = [];
  const texts = [...bytes].map((byte) => BYTE_TEXTS[byte]);
  for (let at = 0; at < texts.length; at += BYTES_PER_LINE)
    rows.push(texts.slice(at, at + BYTES_PER_LINE).join(', '));
  return rows;
}

export function aslSegment(segment: Segment): string {
  const text = formatSegment(segment);
  return KEYWORDS.has(text) ? paddedSegment(segment) : text;
}

/** Gives `undefined` for a name that must be written as the path that it resolves to. */
export function aslName(name: NamePath): string | undefined {
  const only = name.segments.length === 1 ? name.segments[0] : undefined;
  const isBare = only !== undefined && !name.absolute && name.parents === 0;
  const text = isBare ? aslSegment(only) : formatName(name, only === undefined ? formatSegment : aslSegment);
  return FULL_KEYWORD.test(text) ? undefined : text;
}

/** The keyword for a value, or the number where there is none. */
export function keyword(keywords: Readonly<Record<number, string>>, value: number): string {
  return keywords[value] ?? hex(value, 2);
}

import { AmlError } from './error.js';
import { quote } from './text.js';

/** Four name characters packed into one integer, the first in the low byte. */
export type Segment = number;

/** A NameString (ACPI 6.5, 20.2.2). With no prefix and no segment it is the null name. */
export interface NamePath {
  readonly absolute: boolean;
  /** The number of `^` prefixes. */
  readonly parents: number;
  readonly segments: readonly Segment[];
}

/** Whether the name is also sought in each enclosing scope, as only a single segment is (ACPI 6.5, 5.3). */
export function isSearched({ absolute, parents, segments }: NamePath): boolean {
  return !absolute && parents === 0 && segments.length === 1;
}

export const PADDING = 0x5f;

export function isLeadCharacter(code: number): boolean {
  return (code >= 0x41 && code <= 0x5a) || code === 0x5f;
}

export function isNameCharacter(code: number): boolean {
  return isLeadCharacter(code) || (code >= 0x30 && code <= 0x39);
}

/** Packs a name into a segment. The caller must pass one to four valid characters. */
export function toSegment(text: string): Segment {
  let segment = 0;
  for (let i = 3; i >= 0; i--) segment = (segment << 8) | (i < text.length ? text.charCodeAt(i) : PADDING);
  return segment;
}

/** Gives all four characters of a segment, including the trailing underscores. */
export function paddedSegment(segment: Segment): string {
  return String.fromCharCode(segment & 0xff, (segment >> 8) & 0xff, (segment >> 16) & 0xff, segment >>> 24);
}

/** Gives a segment as ASL writes it, without the trailing underscores. */
export function formatSegment(segment: Segment): string {
  const text = paddedSegment(segment);
  let length = text.length;
  while (length > 1 && text[length - 1] === '_') length--;
  return text.slice(0, length);
}

export function formatName(name: NamePath, format = formatSegment): string {
  return (name.absolute ? '\\' : '') + '^'.repeat(name.parents) + name.segments.map(format).join('.');
}

const DOT = 0x2e;

/** Reads a path in any letter case, padded or not. Gives `undefined` when the text is not a path. */
export function parseName(text: string): NamePath | undefined {
  if (text === '') return undefined;
  const absolute = text.startsWith('\\');
  let parents = 0;
  while (text[parents] === '^') parents++;
  const start = absolute ? 1 : parents;
  const segments: Segment[] = [];
  if (start === text.length) return { absolute, parents, segments };

  let segment = 0;
  let length = 0;
  for (let at = start; at <= text.length; at++) {
    const given = at < text.length ? text.charCodeAt(at) : DOT;
    if (given === DOT && length > 0) {
      while (length < 4) segment |= PADDING << (8 * length++);
      segments.push(segment);
      segment = length = 0;
    } else {
      const code = given >= 0x61 && given <= 0x7a ? given - 0x20 : given;
      if (length === 4 || !(length === 0 ? isLeadCharacter(code) : isNameCharacter(code))) return undefined;
      segment |= code << (8 * length++);
    }
  }
  return { absolute, parents, segments };
}

export function parseHostPath(path: unknown): NamePath {
  if (typeof path !== 'string')
    throw new AmlError('AE_BAD_PARAMETER', `a path must be a string, not ${typeof path}`);
  const name = parseName(path);
  if (name) return name;
  const rule = 'names of one to four letters, digits or underscores, joined by dots';
  throw new AmlError('AE_BAD_PATHNAME', `${quote(path.slice(0, 200))} is not a path, which is ${rule}`);
}

/** Normalises a path from the host to the absolute form that ASL writes. */
export function canonicalPath(path: unknown): string {
  return formatName({ ...parseHostPath(path), absolute: true });
}

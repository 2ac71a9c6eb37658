import { bytesToText, intToBytes, readInt, textToBytes, writeInt } from '../../core/bytes.js';
import { toInt } from '../../core/integer.js';
import { parseName } from '../../core/name.js';
import { hexDigits } from '../../core/text.js';
import type { ValueType } from '../../namespace/signature.js';
import type { AmlValue } from '../values/host-values.js';
import type { ResultElement, Subject } from './subject.js';

// These are the conversions that Linux applies to a result. They differ from those that AML's operators apply.

export const RESOURCE_TEMPLATES = ['_CRS', '_PRS', '_DMA'];

export function emptyTemplate(): Uint8Array {
  return Uint8Array.of(0x79, 0);
}

/** Converts a value to the first of the types that it can take. An empty element becomes a zero of that type. */
export function coerce(
  value: ResultElement,
  types: readonly ValueType[],
  subject: Subject,
): AmlValue | undefined {
  const { name, integerBytes } = subject;
  if (RESOURCE_TEMPLATES.includes(name) && !Array.isArray(value))
    return value === 0n ? emptyTemplate() : undefined;
  if (typeof value === 'string') {
    if (name === '_DEP') return referenceTo(value, subject);
    if ((name === '_STR' || name === '_MLS') && types.includes('Buffer'))
      return pack(textToBytes(`${value}\0`), 2);
  }
  return (
    (types.includes('Integer') ? integerFrom(value) : undefined) ??
    (types.includes('String') ? stringFrom(value, integerBytes) : undefined) ??
    (types.includes('Buffer') ? bufferFrom(value, integerBytes) : undefined)
  );
}

/** Lays numbers out in a buffer, with `size` bytes for each. */
export function pack(numbers: Uint8Array | readonly bigint[], size: number): Uint8Array {
  const bytes = new Uint8Array(numbers.length * size);
  numbers.forEach((number, index) => writeInt(bytes, index * size, size, toInt(BigInt(number))));
  return bytes;
}

function referenceTo(text: string, { find }: Subject): AmlValue | undefined {
  const name = parseName(text);
  const path = name && find(name);
  return path === undefined ? undefined : { path };
}

/** The result has 64 bits even in a table of revision 1. */
function integerFrom(value: ResultElement): bigint | undefined {
  if (value === null) return 0n;
  if (value instanceof Uint8Array) return value.length <= 8 ? BigInt(readInt(value, 0, 8)) : undefined;
  if (typeof value !== 'string') return undefined;
  // A leading zero means octal. No Integer has more than 22 digits, so the rest need not be read.
  const [, hex, octal, decimal = '0'] =
    /^\s*(?:0x0*([\da-f]{1,17})|0+([0-7]{0,23})|(\d{1,21}))/i.exec(value) ?? [];
  const number = BigInt(hex ? `0x${hex}` : octal ? `0o${octal}` : decimal);
  return number >> 64n ? undefined : number;
}

function stringFrom(value: ResultElement, integerBytes: number): string | undefined {
  if (value === null || value === 0n) return '';
  if (typeof value === 'bigint') return hexDigits(value, 2 * integerBytes);
  return value instanceof Uint8Array ? bytesToText(value).split('\0', 1)[0] : undefined;
}

function bufferFrom(value: ResultElement, integerBytes: number): Uint8Array | undefined {
  if (value === null) return new Uint8Array();
  if (typeof value === 'bigint') return intToBytes(toInt(value), integerBytes);
  if (typeof value === 'string') return textToBytes(value);
  const isNumbers = Array.isArray(value) && value.every((element) => typeof element === 'bigint');
  return isNumbers ? pack(value, 4) : undefined;
}

import { MAX_DEPTH, MAX_SIZE } from '../../core/expression-parser.js';
import { AmlError, type AmlValue } from '../../index.js';

/** A package element counts as this many bytes, as it does for `limits.objectSize`. */
const ELEMENT_SIZE = 8;

type SizedValue = AmlValue | null | undefined;

export function fitsOutput(value: SizedValue): boolean {
  return sizeOf(value, 0) <= MAX_SIZE;
}

export function checkFitsOutput(value: SizedValue): void {
  if (fitsOutput(value)) return;
  const bounds = `${MAX_SIZE} bytes, in packages at most ${MAX_DEPTH} deep`;
  throw new AmlError('AE_LIMIT', `the value is too large to print: the command prints at most ${bounds}`);
}

function sizeOf(value: SizedValue, depth: number): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return value.length;
  if (!Array.isArray(value)) return typeof value === 'object' ? (value?.path.length ?? 0) : 0;
  if (depth === MAX_DEPTH) return Infinity;
  return value.reduce((size, element) => size + ELEMENT_SIZE + sizeOf(element, depth + 1), 0);
}

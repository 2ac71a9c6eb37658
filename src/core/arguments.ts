import { AmlError } from './error.js';
import { MAX_UINT64 } from './integer.js';
import { hex, printable, quote } from './text.js';

// These functions check the host's arguments at run time, since JavaScript callers have no type checker.

/** Unlike `instanceof`, this holds for arrays from another realm, as under Jest or in an iframe. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value as Uint8Array)[Symbol.toStringTag] === ('Uint8Array' as string);
}

/** Names the type of a value that the host should not have passed: `a number`, `a Promise`. */
export function describeGiven(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const type = typeof value === 'object' ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  return `${/^[aeio]/i.test(type) ? 'an' : 'a'} ${type === 'Object' ? 'object' : printable(type)}`;
}

export function badArgument(name: string, wanted: string, value: unknown): AmlError {
  const isPlain = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
  const given =
    typeof value === 'string' ? quote(value.slice(0, 60)) : isPlain ? String(value) : describeGiven(value);
  return new AmlError('AE_BAD_PARAMETER', `${name} must be ${wanted}, not ${given}`);
}

export function checkNumber(name: string, value: unknown, greatest: number): number {
  const number = typeof value === 'bigint' ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 0 && number <= greatest)
    return number;
  throw badArgument(name, `an integer from 0 to ${hex(greatest)}`, value);
}

export function checkUint64(name: string, value: unknown): bigint {
  const big = typeof value === 'number' && Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof big === 'bigint' && big >= 0n && big <= MAX_UINT64) return big;
  throw badArgument(name, 'an unsigned 64-bit integer', value);
}

export function checkUint8Array(name: string, value: unknown): Uint8Array {
  if (!isBytes(value)) throw badArgument(name, 'a Uint8Array', value);
  return value;
}

export function checkArray(name: string, value: unknown): void {
  if (!Array.isArray(value)) throw badArgument(name, 'an array', value);
}

export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw badArgument(name, 'a function', value);
}

export function checkObject(name: string, value: unknown): asserts value is object {
  if (typeof value !== 'object' || value === null) throw badArgument(name, 'an object', value);
}

export function checkRecord(name: string, value: unknown): void {
  checkObject(name, value);
  if (Symbol.iterator in value) throw badArgument(name, 'an object with paths as its keys', value);
}

export function checkChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw badArgument(name, choices.map((candidate) => JSON.stringify(candidate)).join(' or '), value);
}

/** Rejects unknown keys, since a misspelt option would otherwise be ignored in silence. */
export function checkKeys(name: string, value: unknown, known: readonly string[]): void {
  checkObject(name, value);
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new AmlError('AE_BAD_PARAMETER', `${name} has no ${quote(unknown)}; it takes ${known.join(', ')}`);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof value === 'object' && value !== null && 'then' in value && typeof value.then === 'function';
}

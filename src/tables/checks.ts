import { describeGiven } from '../core/arguments.js';
import { AmlError, type FaultReporter } from '../core/error.js';
import { MAX_UINT64 } from '../core/integer.js';
import { hex, plural, printable } from '../core/text.js';
import { minimumLength, readHeader, type TableHeader } from './layouts/header.js';

/**
 * No machine comes near this count. Without a cap, many tiny tables would take far more memory than their
 * bytes.
 */
export const MAX_TABLES = 0x1_0000;

function checkAddress(address: unknown): asserts address is bigint {
  if (typeof address === 'bigint' && address >= 0n && address <= MAX_UINT64) return;
  const given = typeof address === 'bigint' ? String(address) : describeGiven(address);
  throw new AmlError(
    'AE_BAD_PARAMETER',
    `a physical address must be a bigint that fits 64 bits, not ${given}`,
  );
}

export function checkRange(address: bigint, length: number): void {
  checkAddress(address);
  if (address + BigInt(length) - 1n <= MAX_UINT64) return;
  throw new AmlError(
    'AE_BAD_ADDRESS',
    `${length} bytes at ${hex(address)} pass the end of the address space`,
  );
}

/**
 * Gives the header at the start of `bytes`, and throws if its length is too small. `where` prefixes the error
 * message.
 */
export function checkHeader(bytes: Uint8Array, where: string): TableHeader {
  const header = readHeader(bytes);
  if (header.length >= minimumLength(bytes)) return header;
  throw new AmlError(
    'AE_INVALID_TABLE_LENGTH',
    `${where}: ${printable(header.signature)} gives its length as ${plural(header.length, 'byte')}, ` +
      'less than its own header; it is damaged or not a table',
  );
}

/** Gives the table at the start of `bytes`, without what follows it. `where` prefixes the error message. */
export function wholeTable(bytes: Uint8Array, where: string): Uint8Array {
  const cutOff = (cause: string) =>
    new AmlError('AE_INVALID_TABLE_LENGTH', `${where}: ${cause}; copy or dump the table again, in full`);
  if (bytes.length < minimumLength(bytes)) {
    throw cutOff(`a table is cut off within its header, after ${plural(bytes.length, 'byte')}`);
  }
  const { signature, length } = checkHeader(bytes, where);
  if (length > bytes.length) {
    throw cutOff(`${printable(signature)} is cut off after ${bytes.length} of its ${length} bytes`);
  }
  return bytes.subarray(0, length);
}

export function tooManyTables(where: string): AmlError {
  return new AmlError('AE_LIMIT', `${where}: there are more than ${MAX_TABLES} tables, which no machine has`);
}

/** Runs `step`, and turns its `AmlError` into a diagnostic. */
export function attempt<T>(report: FaultReporter, consequence: string, step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof AmlError)) throw error;
    report(error, consequence);
    return undefined;
  }
}

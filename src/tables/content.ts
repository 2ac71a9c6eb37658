import { describeGiven, isBytes } from '../core/arguments.js';
import { AmlError } from '../core/error.js';
import { limitError, type Limits } from '../core/limits.js';
import { isDataTable, isWellFormed } from '../core/signatures.js';
import type { Steps } from '../core/steps.js';
import { hex, printable, quote } from '../core/text.js';
import { mapsOf, type SourceMap } from '../core/source-map.js';
import { checkHeader, wholeTable } from './checks.js';
import { startsWithSignature } from './format.js';
import { hasValidChecksum, HEADER_SIZE, readHeader, type TableHeader } from './layouts/header.js';
import type { TableMemory } from './memory.js';

/**
 * `physical`: in the host's memory. `remote`: copied from memory that cannot be mapped. `buffer`: from bytes
 * that the host gave. `copy`: copied by `Load`.
 */
export type TableOrigin = 'physical' | 'remote' | 'buffer' | 'copy';

/** Where a table's bytes are, and what was learned from reading them once. An override replaces it whole. */
export type Content = Summary &
  (
    | { readonly origin: 'physical'; readonly address: bigint }
    | { readonly origin: 'remote'; readonly address: bigint; readonly bytes: Uint8Array }
    | { readonly origin: 'buffer' | 'copy'; readonly address: bigint | undefined; readonly bytes: Uint8Array }
  ) & { readonly source: string | undefined; readonly map?: SourceMap | undefined };

interface Summary {
  readonly header: TableHeader;
  readonly checksumValid: boolean;
  /** A hash of the bytes, for finding duplicates. */
  readonly hash: number;
}

/** A table that is about to be installed, with a copy of its bytes for use during the installation. */
export interface Candidate {
  readonly content: Content;
  readonly bytes: Uint8Array;
}

/**
 * The bytes are copied. Methods are decoded long after loading, so a host that reused its buffer would
 * change running code, and AML that writes to a table would reach other instances booted from the buffer.
 * A header can still change, and be noticed, in physical memory and through the bytes that `get` gives.
 */
export function fromBuffer(given: unknown, address?: bigint, source?: string, map?: SourceMap): Candidate {
  if (!isBytes(given)) {
    throw new AmlError('AE_BAD_PARAMETER', `a table must be a Uint8Array, not ${describeGiven(given)}`);
  }
  const bytes = new Uint8Array(wholeTable(given, printable(source ?? 'the buffer')));
  const maps = mapsOf(given);
  map ??= maps instanceof AmlError ? undefined : maps[0];
  return { content: { origin: 'buffer', address, source, map, bytes, ...summarize(bytes) }, bytes };
}

/** Checks a table that AML loads at run time. The status codes are those of ACPICA's `Load`. */
export function fromRunTime(given: Uint8Array, map?: SourceMap): Candidate {
  if (given.length < HEADER_SIZE) {
    throw new AmlError(
      'AE_INVALID_TABLE_LENGTH',
      `the table to load has ${given.length} of its header's 36 bytes`,
    );
  }
  const { signature, length } = checkHeader(given, 'the table to load');
  if (length > given.length) {
    throw new AmlError('AE_AML_BUFFER_LIMIT', `the table to load has ${given.length} of its ${length} bytes`);
  }
  if (!isWellFormed(signature) || isDataTable(signature)) {
    throw new AmlError(
      'AE_BAD_SIGNATURE',
      `the table to load has the signature ${quote(signature)}, so it holds no AML`,
    );
  }
  const bytes = new Uint8Array(given.subarray(0, length));
  return {
    content: { origin: 'copy', address: undefined, source: undefined, map, bytes, ...summarize(bytes) },
    bytes,
  };
}

/** Reads the header to learn the length, then the whole table. Nothing is left mapped. */
export function* fromMemory(
  memory: TableMemory,
  limits: Limits,
  address: bigint,
  expected?: string,
): Steps<Candidate> {
  const head = yield* memory.read(address, HEADER_SIZE);
  const where = `physical memory at ${hex(address)}`;
  const { signature } = readHeader(head);
  if (expected ? signature !== expected : !startsWithSignature(head)) {
    const wanted = expected ? `the ${expected}` : 'a table';
    throw new AmlError('AE_BAD_SIGNATURE', `${where}: ${quote(signature)} is not the signature of ${wanted}`);
  }
  const { length } = checkHeader(head, where);
  if (length > limits.inputSize) {
    throw limitError(limits, 'inputSize', `${where}: a table of ${length} bytes is too large`);
  }
  const bytes = yield* memory.read(address, length);
  const { origin } = memory;
  const found = { address, source: undefined, ...summarize(bytes) };
  const content: Content = origin === 'physical' ? { origin, ...found } : { origin, bytes, ...found };
  if (content.header.length !== length) {
    throw new AmlError('AE_BAD_HEADER', `${where}: the table's length changed while it was read`);
  }
  return { content, bytes };
}

/** Says where a table came from, for messages: `from dsdt.dat`, or `at 0xBFFE0040`. */
export function describePlace({ origin, address, source }: Content): string {
  if (source !== undefined) return `from ${printable(source)}`;
  if (origin === 'physical' || origin === 'remote') return `at ${hex(address)}`;
  return origin === 'copy' ? 'from Load' : 'from the input';
}

function summarize(bytes: Uint8Array): Summary {
  return { header: readHeader(bytes), checksumValid: hasValidChecksum(bytes), hash: hashOf(bytes) };
}

/** Tables with equal hashes are then compared in full, so a quick hash of four bytes at a time is enough. */
function hashOf(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let hash = bytes.length;
  for (let i = 0; i + 4 <= bytes.length; i += 4) {
    hash = Math.imul(hash ^ view.getInt32(i, true), 0x0100_0193);
    hash ^= hash >>> 15;
  }
  return hash;
}

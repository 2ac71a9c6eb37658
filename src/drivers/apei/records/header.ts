import { bytesToText, readUint } from '../../../core/bytes.js';
import { AmlError } from '../../../core/error.js';
import { plural, quote } from '../../../core/text.js';
import { checkSize } from '../values.js';

export const SIGNATURE = 'CPER';
/** The header's size, and the offsets of the fields that both records and their store need. */
export const RECORD = { headerSize: 128, length: 20, id: 96, persistence: 108 } as const;

/** Checks the header's signature and size, which is all that storing needs, and gives the declared length. */
export function recordLength(what: string, bytes: Uint8Array): number {
  checkSize(what, bytes, RECORD.headerSize);
  const signature = bytesToText(bytes, 0, 4);
  if (signature !== SIGNATURE)
    throw new AmlError('AE_BAD_SIGNATURE', `${what} starts with ${quote(signature)}, not "${SIGNATURE}"`);
  const length = readUint(bytes, RECORD.length, 4);
  if (length >= RECORD.headerSize) return length;
  throw new AmlError(
    'AE_BAD_DATA',
    `${what} declares ${plural(length, 'byte')}, but its header needs ${RECORD.headerSize}`,
  );
}

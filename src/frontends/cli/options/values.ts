// Reads the words that the commands and the REPL both take.
import { AmlError } from '../../../core/error.js';
import { MAX_UINT64 } from '../../../core/integer.js';
import { hex, printable } from '../../../core/text.js';
import type { PciAddress } from '../../../index.js';
import { isInteger } from '../../text/expression.js';

export function readInteger(what: string, word: string, max = MAX_UINT64): bigint {
  if (isInteger(word) && BigInt(word) <= max) return BigInt(word);
  throw badWord(what, `an integer from 0 to ${hex(max)}, in decimal or after 0x`, word);
}

export function badWord(what: string, wanted: string, word: string): AmlError {
  return new AmlError('AE_BAD_PARAMETER', `${what} must be ${wanted}, not "${printable(word)}"`);
}

const PCI_ADDRESS = /^(?:([\da-f]{1,4}):)?([\da-f]{1,2}):([01]?[\da-f])\.([0-7])$/i;

export function readPciAddress(word: string): PciAddress {
  const match = PCI_ADDRESS.exec(word);
  if (!match) throw badWord('the PCI function', 'like 00:1F.3 or 0000:00:1F.3', word);
  const part = (group: number) => parseInt(match[group] ?? '0', 16);
  return { segment: part(1), bus: part(2), device: part(3), function: part(4) };
}

/** Reads the range that `refs` searches, or that `watch` watches. */
export function readRange(space: number, address: string, length?: string, pci?: string) {
  return {
    space,
    address: readInteger('the address', address),
    length: length === undefined ? undefined : Number(readInteger('the length', length)),
    pci: pci === undefined ? undefined : readPciAddress(pci),
  };
}

import { checkUint8Array } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { plural, quote } from '../../core/text.js';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { readHeader } from '../../tables/layouts/header.js';

/** The first table with the signature. */
export function readTable(acpi: Acpi, signature: string): Uint8Array {
  checkAcpi(acpi);
  if (!acpi.tables.find(signature)) throw new AmlError('AE_NOT_FOUND', `the machine has no ${signature}`);
  return acpi.tables.read(signature);
}

/** Checks a table's signature and length, and gives its bytes without any that follow. */
export function tableBytes(signature: string, bytes: Uint8Array, least: number): Uint8Array {
  checkUint8Array(`the ${signature}`, bytes);
  const wrongLength = (reason: string) =>
    new AmlError('AE_INVALID_TABLE_LENGTH', `the ${signature} ${reason}`);
  if (bytes.length < least) throw wrongLength(`has ${plural(bytes.length, 'byte')}, but needs ${least}`);
  const { signature: found, length } = readHeader(bytes);
  if (found !== signature)
    throw new AmlError('AE_BAD_SIGNATURE', `the table's signature is ${quote(found)}, not "${signature}"`);
  if (length < least) throw wrongLength(`declares ${plural(length, 'byte')}, but needs ${least}`);
  if (length > bytes.length) throw wrongLength(`declares ${length} bytes, but has ${bytes.length}`);
  return bytes.subarray(0, length);
}

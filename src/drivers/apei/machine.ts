// These functions give the APEI code access to a machine's tables and memory.
import { AmlError } from '../../core/error.js';
import { Space } from '../../core/spaces.js';
import type { Steps } from '../../core/steps.js';
import type { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { openRange, withRange, type OpenRange } from '../steps.js';
import type { AddressRange } from './ranges.js';

/** The first table with the signature. */
export function readTable(acpi: Acpi, signature: string): Uint8Array {
  checkAcpi(acpi);
  if (!acpi.tables.find(signature)) throw new AmlError('AE_NOT_FOUND', `the machine has no ${signature}`);
  return acpi.tables.read(signature);
}

/** Opens a range of memory, passes it to `use`, and closes it again. */
export function withMemory<T>(
  acpi: Acpi,
  range: AddressRange,
  use: (memory: OpenRange) => Steps<T>,
): Steps<T> {
  return withRange(acpi, { space: Space.SystemMemory, ...range }, use);
}

export function openMemory(acpi: Acpi, range: AddressRange): Steps<OpenRange> {
  return openRange(acpi, { space: Space.SystemMemory, ...range });
}

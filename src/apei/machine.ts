// What this folder asks of an `Acpi`.
import { badArgument } from '../core/arguments.js';
import { hex } from '../core/text.js';
import { Acpi, AmlError, Space, type HardwareRange } from '../index.js';
import { endOf, MEMORY_END, type AddressRange } from './ranges.js';

export function checkMachine(acpi: unknown): void {
  if (!(acpi instanceof Acpi)) throw badArgument('the machine', 'an Acpi', acpi);
}

/** The first table with the signature. */
export function readTable(acpi: Acpi, signature: string): Uint8Array {
  checkMachine(acpi);
  if (!acpi.tables.find(signature)) throw new AmlError('AE_NOT_FOUND', `the machine has no ${signature}`);
  return acpi.tables.read(signature);
}

/** Opens a range of memory for the length of one call. */
export function withMemory<T>(acpi: Acpi, range: AddressRange, use: (memory: HardwareRange) => T): T {
  const memory = openMemory(acpi, range);
  try {
    return use(memory);
  } finally {
    memory.close();
  }
}

export function openMemory(acpi: Acpi, range: AddressRange): HardwareRange {
  if (endOf(range) <= MEMORY_END) return acpi.hardware.open({ space: Space.SystemMemory, ...range });
  throw new AmlError(
    'AE_BAD_ADDRESS',
    `${range.length} bytes at ${hex(range.address)} pass the end of memory`,
  );
}

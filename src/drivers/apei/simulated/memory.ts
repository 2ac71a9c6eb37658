import { AmlError } from '../../../core/error.js';
import { Space } from '../../../core/spaces.js';
import type { Acpi } from '../../../machine/acpi.js';
import { describeEinj, describeErst } from '../instructions/describe.js';
import { subtractRanges } from '../ranges.js';

const PAGE = 0x1000;
const WINDOW = 0x800_0000;
/** Each simulator's memory lies below 4 GiB, since a table may read an address through a 32-bit mask. */
const WINDOWS = { ERST: 0x6000_0000n, EINJ: 0x6800_0000n } as const;

/** Finds pages for a simulator's own use, clear of both tables' registers. */
export function findFreeMemory(acpi: Acpi, owner: keyof typeof WINDOWS, length: number): bigint {
  const taken = Object.entries({ ERST: describeErst, EINJ: describeEinj })
    .filter(([signature]) => acpi.tables.find(signature))
    .flatMap(([signature, describe]) => describe(acpi.tables.read(signature)).resources.memory)
    // Each range gets an extra page, because EINJ's parameter block is longer than its register.
    .map((range) => ({ ...range, length: range.length + PAGE }));
  const free = subtractRanges([{ address: WINDOWS[owner], length: WINDOW }], taken);
  const room = free.find((range) => range.length >= length + PAGE);
  if (!room) throw new AmlError('AE_NO_MEMORY', `the registers leave no room to simulate the ${owner}`);
  return (room.address + BigInt(PAGE - 1)) & -BigInt(PAGE);
}

/** Reads simulated memory directly, as firmware would, without calling any region handler. */
export function peek(acpi: Acpi, address: bigint, width: number): bigint {
  return acpi.hardware.simulated.read({ space: Space.SystemMemory, address, width });
}

export function peekBytes(acpi: Acpi, address: bigint, length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => Number(peek(acpi, address + BigInt(index), 8)));
}

export function pokeBytes(acpi: Acpi, address: bigint, bytes: Uint8Array): void {
  for (const [index, value] of bytes.entries())
    acpi.hardware.simulated.write({
      space: Space.SystemMemory,
      address: address + BigInt(index),
      width: 8,
      value,
    });
}

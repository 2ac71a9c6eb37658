import { AmlError } from '../../core/error.js';
import { Space, type Acpi } from '../../index.js';
import { describeEinj, describeErst } from '../instructions/describe.js';
import { subtractRanges } from '../ranges.js';

const PAGE = 0x1000;
const WINDOW = 0x800_0000;
/** Below 4 GiB, since tables may read an address through a 32-bit mask. */
const WINDOWS = { ERST: 0x6000_0000n, EINJ: 0x6800_0000n } as const;

/** Finds pages for a simulator's own use, clear of both tables' registers. */
export function placeFor(acpi: Acpi, owner: keyof typeof WINDOWS, length: number): bigint {
  const taken = Object.entries({ ERST: describeErst, EINJ: describeEinj })
    .filter(([signature]) => acpi.tables.find(signature))
    .flatMap(([signature, describe]) => describe(acpi.tables.read(signature)).resources.memory)
    // A page more, for EINJ's parameter block, which is longer than its register.
    .map((range) => ({ ...range, length: range.length + PAGE }));
  const free = subtractRanges([{ address: WINDOWS[owner], length: WINDOW }], taken);
  const room = free.find((range) => range.length >= length + PAGE);
  if (!room) throw new AmlError('AE_NO_MEMORY', `the registers leave no room to simulate the ${owner}`);
  return (room.address + BigInt(PAGE - 1)) & -BigInt(PAGE);
}

/** The firmware's own read, which passes no handler. */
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

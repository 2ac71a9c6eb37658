import { releaseEach } from '../../../core/closing.js';
import { AmlError } from '../../../core/error.js';
import { Space } from '../../../core/spaces.js';
import type { Steps } from '../../../core/steps.js';
import { hex } from '../../../core/text.js';
import type { Acpi } from '../../../machine/acpi.js';
import type { GenericAddress } from '../../../tables/layouts/gas.js';
import { openRange, type OpenRange } from '../../steps.js';
import { endOf, MEMORY_END, mergeRanges, type AddressRange, type ResourceSet } from '../ranges.js';
import { usesRegister, type ActionEntry } from './table.js';

const WIDTHS = [8, 16, 32, 64] as const;
const PORTS_END = 1n << 16n;

/**
 * Gives the width of one access, in bits. As in Linux, an aligned register of 32 or 64 bits overrides a
 * smaller access size.
 */
export function accessWidth({ accessSize, bitWidth, bitOffset, address }: GenericAddress): 8 | 16 | 32 | 64 {
  const width = WIDTHS[accessSize - 1] ?? 8;
  if (bitOffset !== 0 || (bitWidth !== 32 && bitWidth !== 64)) return width;
  return bitWidth > width && address % BigInt(bitWidth / 8) === 0n ? bitWidth : width;
}

/** Why the register cannot be used, if it cannot. */
export function registerFault(register: GenericAddress): string | undefined {
  const { space, bitWidth, bitOffset, accessSize, address } = register;
  if (address === 0n) return 'its register has address 0';
  if (accessSize < 1 || accessSize > 4) return `its register has access size ${accessSize}, not 1 to 4`;
  const width = accessWidth(register);
  if (bitWidth + bitOffset > width)
    return `its register's ${bitWidth} bits at bit ${bitOffset} do not fit an access of ${width} bits`;
  if (space !== Space.SystemMemory && space !== Space.SystemIO)
    return `its register is in space ${hex(space)}, not in memory or I/O`;
  if (endOf(rangeOf(register)) > (space === Space.SystemIO ? PORTS_END : MEMORY_END))
    return `its register at ${hex(address)} passes the end of the address space`;
  return undefined;
}

/** Gives the memory and ports that the entries' usable registers occupy. */
export function collectResources(entries: readonly ActionEntry[]): ResourceSet {
  const registers = entries.filter(usesRegister).map(({ register }) => register);
  const inSpace = (space: number) =>
    mergeRanges(registers.filter((each) => each.space === space && !registerFault(each)).map(rangeOf));
  return { memory: inSpace(Space.SystemMemory), ports: inSpace(Space.SystemIO) };
}

function rangeOf(register: GenericAddress): AddressRange {
  return { address: register.address, length: accessWidth(register) / 8 };
}

/** Extracts an entry's value from a register's content. Only the mask trims it; the bit width does not. */
export function extractBits({ register, mask }: ActionEntry, content: bigint): bigint {
  return (content >> BigInt(register.bitOffset)) & mask;
}

/** A register's content with the entry's bits replaced. */
export function insertBits({ register, mask }: ActionEntry, content: bigint, value: bigint): bigint {
  const shift = BigInt(register.bitOffset);
  return BigInt.asUintN(accessWidth(register), (content & ~(mask << shift)) | ((value & mask) << shift));
}

/** Maps the entries' registers in advance, so that recording an error needs no new mapping. */
export class MappedRegisters {
  readonly #open: { space: number; range: AddressRange; hardware: OpenRange }[] = [];

  *open(acpi: Acpi, entries: readonly ActionEntry[]): Steps<void> {
    const { memory, ports } = collectResources(entries);
    try {
      for (const [space, ranges] of [
        [Space.SystemMemory, memory],
        [Space.SystemIO, ports],
      ] as const) {
        for (const range of ranges)
          this.#open.push({ space, range, hardware: yield* openRange(acpi, { space, ...range }) });
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  *read(entry: ActionEntry): Steps<bigint> {
    const { hardware, offset, width } = this.#find(entry.register);
    return extractBits(entry, yield* hardware.read(offset, width));
  }

  *write(entry: ActionEntry, value: bigint): Steps<void> {
    const { hardware, offset, width } = this.#find(entry.register);
    yield* hardware.write(
      offset,
      width,
      insertBits(entry, entry.preserve ? yield* hardware.read(offset, width) : 0n, value),
    );
  }

  close(): void {
    releaseEach(this.#open.splice(0), ({ hardware }) => hardware.close());
  }

  #find(register: GenericAddress) {
    const { space, address } = register;
    const found = this.#open.find(
      (open) => open.space === space && address >= open.range.address && address < endOf(open.range),
    );
    if (!found) throw new AmlError('AE_NOT_EXIST', `the register at ${hex(address)} is not mapped`);
    const offset = Number(address - found.range.address);
    return { hardware: found.hardware, offset, width: accessWidth(register) };
  }
}

// The emulated hardware: memory, a chipset with a GPE block, and an embedded controller.
import { setTimeout } from 'node:timers/promises';
import type { Access, PhysicalMemory, RegionHandler } from 'acpi-aml';
import { GPE_BLOCK } from './firmware.js';

/** The page in which the sample DSDT keeps its variables. */
const NVS = 0x7fff_0000;

export function physicalMemory(low: Uint8Array): PhysicalMemory {
  const nvs = new Uint8Array(0x1000);
  return {
    map(address, length) {
      const [bank, offset] = address >= NVS ? [nvs, Number(address) - NVS] : [low, Number(address)];
      return bank.subarray(offset, offset + length);
    },
    unmap() {
      // A view needs no release.
    },
  };
}

export class Chipset implements RegionHandler {
  readonly #status = new Uint8Array(GPE_BLOCK.length / 2);
  readonly #enable = new Uint8Array(GPE_BLOCK.length / 2);

  /** The level of the interrupt line. */
  get sci(): boolean {
    return this.#status.some((bits, index) => bits & this.#enable[index]);
  }

  fire(gpe: number): void {
    this.#status[gpe >> 3] |= 1 << (gpe % 8);
  }

  read({ address }: Pick<Access, 'address'>): number {
    return [...this.#status, ...this.#enable][Number(address) - GPE_BLOCK.port] ?? 0xff;
  }

  write({ address, value }: Access): void {
    const index = Number(address) - GPE_BLOCK.port;
    // Writing 1 clears a status bit.
    if (index < this.#status.length) this.#status[index] &= ~Number(value);
    else this.#enable[index - this.#status.length] = Number(value);
  }
}

/** Like the real thing, it takes its time over each byte. */
export class EmbeddedController implements RegionHandler {
  readonly #ram = Buffer.alloc(0x100);

  /** The offsets are those of the field list in the sample DSDT. */
  runOnBattery(milliwatts: number, milliwattHours: number, millivolts: number): void {
    this.#ram[0x00] |= 0b10;
    this.#ram.writeUInt16LE(milliwatts, 0x12);
    this.#ram.writeUInt16LE(milliwattHours, 0x14);
    this.#ram.writeUInt16LE(millivolts, 0x16);
  }

  async read({ address }: Pick<Access, 'address'>): Promise<number> {
    await setTimeout(1);
    return this.#ram.readUInt8(Number(address));
  }

  async write({ address, value }: Access): Promise<void> {
    await setTimeout(1);
    this.#ram.writeUInt8(Number(value), Number(address));
  }
}

import { copyBits, readInt } from '../core/bytes.js';
import { add64, type Int } from '../core/integer.js';
import { carriesRequests, isPciSpace, type PciAddress } from '../core/spaces.js';
import { WatchedChannel } from '../events/regions/watched-channel.js';
import type { SimulatedHardware } from '../hardware/simulated.js';
import type { FieldUnit, Region } from '../namespace/objects.js';

/** The bits of simulated storage that a field reads. */
export class FieldBits {
  private constructor(
    private readonly hardware: SimulatedHardware,
    private readonly space: number,
    private readonly pci: PciAddress | undefined,
    private readonly address: Int,
    private readonly shift: number,
    readonly length: number,
  ) {}

  /** An `IndexField` reads its data register. A bus field has no bits, and a PCI field none before its first access. */
  static of(hardware: SimulatedHardware, field: FieldUnit): FieldBits | undefined {
    return FieldBits.at(hardware, field, pciAddressOf(regionOf(field)));
  }

  /** Like `of`, with the PCI address that the field's region had at some time. */
  static at(
    hardware: SimulatedHardware,
    field: FieldUnit,
    pci: PciAddress | undefined,
  ): FieldBits | undefined {
    let { bitOffset, bitLength, access } = field;
    for (let { data } = access.backing; data; { data } = access.backing) {
      const shift = bitOffset % (access.unitSize * 8);
      bitLength = Math.min(bitLength, data.bitLength - shift);
      bitOffset = data.bitOffset + shift;
      ({ access } = data);
    }
    const { space, address } = regionOf(field);
    if (carriesRequests(space) || (isPciSpace(space) && !pci) || bitLength <= 0) return undefined;
    return new FieldBits(
      hardware,
      space,
      pci,
      add64(address, Math.floor(bitOffset / 8)),
      bitOffset % 8,
      bitLength,
    );
  }

  /** Reads up to 64 bits. */
  read(): bigint {
    const value = this.readBytes(Math.min(this.length, 64));
    return BigInt(readInt(value, 0, value.length));
  }

  readBytes(length = this.length): Uint8Array {
    const store = this.hardware.storage(this.space, this.pci);
    const bytes = this.bytes(length).map((_, i) => Number(store.read(add64(this.address, i), 1)));
    const value = new Uint8Array(Math.ceil(length / 8));
    copyBits(bytes, this.shift, value, 0, length);
    return value;
  }

  /** A value that is `supplied` counts as known to be the machine's. Any other is only stored. */
  write(value: Uint8Array, supplied: boolean): void {
    const { hardware, space, pci, address } = this;
    const bytes = this.bytes();
    copyBits(value, 0, bytes, this.shift, this.length);
    if (supplied) hardware.supply(space, pci, address, bytes, this.mask());
    else hardware.storage(space, pci).writeBytes(address, bytes, this.mask());
  }

  /** Tells how many of the bits the host has supplied. */
  supplied(): 'all' | 'some' | 'none' {
    const mask = this.mask();
    const marks = mask.map(
      (bits, i) => bits & this.hardware.suppliedBits(this.space, this.pci, add64(this.address, i)),
    );
    if (marks.every((bits, i) => bits === mask[i])) return 'all';
    return marks.some(Boolean) ? 'some' : 'none';
  }

  overlaps(other: FieldBits): boolean {
    const distance = (BigInt(other.address) - BigInt(this.address)) * 8n + BigInt(other.shift - this.shift);
    return this.space === other.space && distance < this.length && -distance < other.length;
  }

  private bytes(length = this.length): Uint8Array {
    return new Uint8Array(Math.ceil((this.shift + length) / 8));
  }

  private mask(): Uint8Array {
    const mask = this.bytes();
    copyBits(this.bytes().fill(0xff), 0, mask, this.shift, this.length);
    return mask;
  }
}

/** A region has one only while it is active. */
export function pciAddressOf({ channel }: Region): PciAddress | undefined {
  return channel instanceof WatchedChannel ? channel.region.pci : undefined;
}

/** Gives the region that holds the field's bits, which for an `IndexField` is that of its data register. */
export function regionOf(field: FieldUnit): Region {
  let { backing } = field.access;
  while (backing.data) ({ backing } = backing.data.access);
  return backing.region;
}

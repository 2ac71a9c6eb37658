import { readUint } from '../../core/bytes.js';
import { ADDRESS_BYTES, isPcc } from './descriptors/large.js';
import type { AddressResource, Resource } from './resource.js';

/** Where a field is in its descriptor: the byte, the width in bits, and the first bit within the byte. */
type TagPosition = readonly [byte: number, bits: number, bit?: number];
type Tags = Readonly<Record<string, TagPosition>>;

const GPIO_PIN_TABLE_OFFSET = 14;

/** The names by which ASL refers to the fields of a descriptor (ACPI 6.5, 6.4). */
// prettier-ignore
const TAGS: Readonly<Partial<Record<Resource['kind'], Tags>>> = {
  IRQ:           { _INT: [1, 16], _HE: [3, 1], _LL: [3, 1, 3], _SHR: [3, 1, 4] },
  IRQNoFlags:    { _INT: [1, 16] },
  DMA:           { _DMA: [1, 8], _SIZ: [2, 2], _BM: [2, 1, 2], _TYP: [2, 2, 5] },
  IO:            { _DEC: [1, 1], _MIN: [2, 16], _MAX: [4, 16], _ALN: [6, 8], _LEN: [7, 8] },
  FixedIO:       { _BAS: [1, 16], _LEN: [3, 8] },
  FixedDMA:      { _DMA: [1, 16], _TYP: [3, 16], _SIZ: [5, 8] },
  Memory24:      { _RW: [3, 1], _MIN: [4, 16], _MAX: [6, 16], _ALN: [8, 16], _LEN: [10, 16] },
  Memory32:      { _RW: [3, 1], _MIN: [4, 32], _MAX: [8, 32], _ALN: [12, 32], _LEN: [16, 32] },
  Memory32Fixed: { _RW: [3, 1], _BAS: [4, 32], _LEN: [8, 32] },
  Register:      { _ASI: [3, 8], _RBW: [4, 8], _RBO: [5, 8], _ASZ: [6, 8], _ADR: [7, 64] },
  Interrupt:     { _HE: [3, 1, 1], _LL: [3, 1, 2], _SHR: [3, 1, 3], _INT: [5, 32] },
  MemoryRange:   { _RW: [5, 1], _MEM: [5, 2, 1], _MTP: [5, 2, 3], _TTP: [5, 1, 5] },
  IORange:       { _RNG: [5, 2], _TTP: [5, 1, 4], _TRS: [5, 1, 5] },
  GpioInt:       { _MOD: [7, 1], _POL: [7, 2, 1], _PPI: [9, 8], _DBT: [12, 16] },
  GpioIo:        { _IOR: [7, 2], _PPI: [9, 8], _DRS: [10, 16], _DBT: [12, 16] },
  I2cSerialBus:  { _SPE: [12, 32], _ADR: [16, 16] },
  SpiSerialBus:  { _SPE: [12, 32], _LEN: [16, 8], _PHA: [17, 8], _POL: [18, 8], _ADR: [19, 16] },
  UartSerialBus: { _SPE: [12, 32], _RXL: [16, 16], _TXL: [18, 16], _PAR: [20, 8], _LIN: [21, 8] },
};

/** Gives the tag, such as `_MIN`, of the field that is exactly these bits of the descriptor. */
export function tagAt(r: Resource, descriptor: Uint8Array, first: number, width: number): string | undefined {
  const tags: Tags = {
    ...TAGS[r.kind],
    ...('size' in r && addressTags(r)),
    ...((r.kind === 'GpioInt' || r.kind === 'GpioIo') && {
      _PIN: [readUint(descriptor, GPIO_PIN_TABLE_OFFSET, 2), 16],
    }),
  };
  return Object.entries(tags).find(
    ([, [byte, bits, bit = 0]]) => 8 * byte + bit === first && bits === width,
  )?.[0];
}

function addressTags(r: AddressResource): Tags {
  if (isPcc(r)) return {};
  const bytes = ADDRESS_BYTES[r.size];
  const number = (index: number): TagPosition => [(r.size === 'Extended' ? 8 : 6) + index * bytes, 8 * bytes];
  return {
    ...{ _DEC: [4, 1, 1], _MIF: [4, 1, 2], _MAF: [4, 1, 3] },
    ...{ _GRA: number(0), _MIN: number(1), _MAX: number(2), _TRA: number(3), _LEN: number(4) },
  };
}

/** Whether the range is all zeros, to be filled in at run time. iasl accepts such a descriptor only with a name. */
export function isBlank(r: Resource): boolean {
  if ('size' in r) return !isPcc(r) && [r.minimum, r.maximum, r.length, r.granularity].every((n) => n === 0n);
  if (r.kind !== 'IO' && r.kind !== 'Memory24' && r.kind !== 'Memory32') return false;
  return r.minimum === 0 && r.maximum === 0 && r.length === 0;
}

/** Whether an address range breaks the rules of ACPI 6.5, table 6.44, for which iasl refuses its macro. */
export function isInvalidRange(r: Resource): boolean {
  if (!('size' in r) || isBlank(r) || isPcc(r)) return false;
  const { minimum, maximum, length, granularity, minimumFixed, maximumFixed } = r;
  const window = maximum - minimum + 1n;
  const isAligned = (value: bigint) => (value & granularity) === 0n;
  if (window < 1n || length > window || !isAligned(granularity + 1n)) return true;
  if (minimumFixed && maximumFixed) return length !== window || granularity !== 0n;
  if (length > 0n) return minimumFixed || maximumFixed || !isAligned(length);
  return (minimumFixed && !isAligned(minimum)) || (maximumFixed && !isAligned(maximum + 1n));
}

import type { DescriptorReader } from './reader.js';
import { CACHING, CLOCK_SCALES, IO_RANGES, MEMORY_RANGES, POLARITIES, TRIGGERS } from '../keywords.js';
import type { AddressDescriptor, Resource } from '../resource.js';

// The large descriptors (ACPI 6.5, 6.4.3), apart from those for pins and serial buses.

/** `Memory24` counts its addresses and length in units of 256 bytes, and encodes a 64 KiB alignment as 0. */
export const MEMORY24 = { unit: 0x100, maxAlignment: 0x1_0000 } as const;

export function memory24(r: DescriptorReader): Resource {
  return {
    kind: 'Memory24',
    writable: r.flag(3, 0),
    minimum: r.uint(4, 2) * MEMORY24.unit,
    maximum: r.uint(6, 2) * MEMORY24.unit,
    alignment: r.uint(8, 2) || MEMORY24.maxAlignment,
    length: r.uint(10, 2) * MEMORY24.unit,
  };
}

export function memory32(r: DescriptorReader): Resource {
  return {
    kind: 'Memory32',
    writable: r.flag(3, 0),
    minimum: r.uint(4, 4),
    maximum: r.uint(8, 4),
    alignment: r.uint(12, 4),
    length: r.uint(16, 4),
  };
}

export function memory32Fixed(r: DescriptorReader): Resource {
  return { kind: 'Memory32Fixed', writable: r.flag(3, 0), address: r.uint(4, 4), length: r.uint(8, 4) };
}

export function register(r: DescriptorReader): Resource {
  return {
    kind: 'Register',
    space: r.uint(3),
    bitWidth: r.uint(4),
    bitOffset: r.uint(5),
    accessSize: r.uint(6),
    address: r.big(7, 8),
  };
}

export function vendor(r: DescriptorReader): Resource {
  return { kind: 'VendorLong', data: r.part('vendor data', 3, r.length - 3) };
}

export function interrupt(r: DescriptorReader): Resource {
  const count = r.uint(4);
  return {
    kind: 'Interrupt',
    interrupts: r.numbers('an interrupt list', 5, count, 4),
    consumer: r.flag(3, 0),
    trigger: r.keyword(TRIGGERS, 3, 1, 1),
    polarity: r.keyword(POLARITIES, 3, 2, 1),
    shared: r.flag(3, 3),
    wake: r.flag(3, 4),
    ...r.optionalSource(5 + 4 * count),
  };
}

export function clockInput(r: DescriptorReader): Resource {
  const clock = {
    kind: 'ClockInput',
    numerator: r.uint(8, 4),
    divisor: r.uint(6, 2),
    scale: r.keyword(CLOCK_SCALES, 4, 1, 2),
    variable: r.flag(4, 0),
  } as const;
  const { source } = r.optionalSource(12);
  // Without a path, iasl still writes an index, which is 0.
  r.canonicalOnlyIf(r.uint(3) === 1 && source !== undefined && (source.path !== '' || source.index === 0));
  return source?.path ? { ...clock, source } : clock;
}

/** The bytes in each of an address descriptor's five numbers. */
export const ADDRESS_BYTES = { Word: 2, DWord: 4, QWord: 8, Extended: 8 } as const;

/** The resource type of an address descriptor whose numbers are subspaces of the Platform Communications Channel. */
const PCC_RESOURCE_TYPE = 0x0a;

export function isPcc(resource: Resource): boolean {
  return resource.kind === 'SpaceRange' && resource.resourceType === PCC_RESOURCE_TYPE;
}

export function address(r: DescriptorReader, size: AddressDescriptor['size']): Resource {
  const range = addressRange(r, size);
  const resourceType = r.uint(3);
  switch (resourceType) {
    case 0:
      return {
        kind: 'MemoryRange',
        ...range,
        writable: r.flag(5, 0),
        caching: r.keyword(CACHING, 5, 1, 2),
        rangeType: r.keyword(MEMORY_RANGES, 5, 3, 2),
        typeTranslation: r.flag(5, 5),
      };
    case 1:
      return {
        kind: 'IORange',
        ...range,
        ranges: r.keyword(IO_RANGES, 5, 0, 2),
        typeTranslation: r.flag(5, 4),
        sparse: r.flag(5, 5),
      };
    case 2:
      return { kind: 'BusNumberRange', ...range };
    default:
      return { kind: 'SpaceRange', ...range, resourceType, typeFlags: r.uint(5) };
  }
}

function addressRange(r: DescriptorReader, size: AddressDescriptor['size']): AddressDescriptor {
  const extended = size === 'Extended';
  if (extended) r.canonicalOnlyIf(r.uint(6) === 1);
  const bytes = ADDRESS_BYTES[size];
  const offsetOf = (index: number) => (extended ? 8 : 6) + index * bytes;
  const number = (index: number) => r.big(offsetOf(index), bytes);
  return {
    size,
    consumer: r.flag(4, 0),
    subtractive: r.flag(4, 1),
    minimumFixed: r.flag(4, 2),
    maximumFixed: r.flag(4, 3),
    granularity: number(0),
    minimum: number(1),
    maximum: number(2),
    translation: number(3),
    length: number(4),
    ...(extended ? { attributes: number(5) } : r.optionalSource(offsetOf(5))),
  };
}

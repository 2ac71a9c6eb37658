import type { DescriptorReader } from './reader.js';
import { DMA_SPEEDS, DMA_TRANSFERS, DMA_WIDTHS, IO_DECODES, POLARITIES, TRIGGERS } from '../keywords.js';
import type { Resource } from '../resource.js';

// The small descriptors (ACPI 6.5, 6.4.2).

export function irq(r: DescriptorReader): Resource {
  const interrupts = r.mask(1, 2);
  if (r.length === 3) {
    return {
      kind: 'IRQNoFlags',
      interrupts,
      trigger: 'Edge',
      polarity: 'ActiveHigh',
      shared: false,
      wake: false,
    };
  }
  return {
    kind: 'IRQ',
    interrupts,
    trigger: r.keyword(TRIGGERS, 3, 0, 1),
    polarity: r.keyword(POLARITIES, 3, 3, 1),
    shared: r.flag(3, 4),
    wake: r.flag(3, 5),
  };
}

export function dma(r: DescriptorReader): Resource {
  return {
    kind: 'DMA',
    channels: r.mask(1, 1),
    speed: r.keyword(DMA_SPEEDS, 2, 5, 2),
    busMaster: r.flag(2, 2),
    transfer: r.keyword(DMA_TRANSFERS, 2, 0, 2),
  };
}

export function startDependent(r: DescriptorReader): Resource {
  if (r.length === 1) return { kind: 'StartDependentFnNoPri', compatibility: 1, performance: 1 };
  return { kind: 'StartDependentFn', compatibility: r.bits(1, 0, 2), performance: r.bits(1, 2, 2) };
}

export function endDependent(): Resource {
  return { kind: 'EndDependentFn' };
}

export function io(r: DescriptorReader): Resource {
  return {
    kind: 'IO',
    decode: r.keyword(IO_DECODES, 1, 0, 1),
    minimum: r.uint(2, 2),
    maximum: r.uint(4, 2),
    alignment: r.uint(6),
    length: r.uint(7),
  };
}

export function fixedIo(r: DescriptorReader): Resource {
  return { kind: 'FixedIO', address: r.uint(1, 2), length: r.uint(3) };
}

export function fixedDma(r: DescriptorReader): Resource {
  return {
    kind: 'FixedDMA',
    requestLine: r.uint(1, 2),
    channel: r.uint(3, 2),
    width: r.keyword(DMA_WIDTHS, 5),
  };
}

export function vendor(r: DescriptorReader): Resource {
  return { kind: 'VendorShort', data: r.part('vendor data', 1, r.length - 1) };
}

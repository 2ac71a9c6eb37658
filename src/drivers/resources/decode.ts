import { badArgument, isBytes } from '../../core/arguments.js';
import { splitTemplate } from '../../parser/resource-template.js';
import * as large from './descriptors/large.js';
import * as pins from './descriptors/pins.js';
import { serialBus } from './descriptors/serial.js';
import * as small from './descriptors/small.js';
import { DescriptorReader } from './descriptors/reader.js';
import type { Resource } from './resource.js';

/** The decoder for each `RawDescriptor.kind`. */
const DECODERS: Readonly<Record<number, (reader: DescriptorReader) => Resource>> = {
  0x04: small.irq,
  0x05: small.dma,
  0x06: small.startDependent,
  0x07: small.endDependent,
  0x08: small.io,
  0x09: small.fixedIo,
  0x0a: small.fixedDma,
  0x0e: small.vendor,
  0x81: large.memory24,
  0x82: large.register,
  0x84: large.vendor,
  0x85: large.memory32,
  0x86: large.memory32Fixed,
  0x87: (reader) => large.address(reader, 'DWord'),
  0x88: (reader) => large.address(reader, 'Word'),
  0x89: large.interrupt,
  0x8a: (reader) => large.address(reader, 'QWord'),
  0x8b: (reader) => large.address(reader, 'Extended'),
  0x8c: pins.gpio,
  0x8d: pins.pinFunction,
  0x8e: serialBus,
  0x8f: pins.pinConfig,
  0x90: pins.pinGroup,
  0x91: pins.pinGroupFunction,
  0x92: pins.pinGroupConfig,
  0x93: large.clockInput,
};

/** Decodes the result of `_CRS`, `_PRS` and the like. The end tag, and any bytes after it, are left out. */
export function decodeResources(template: Uint8Array): Resource[] {
  return decodeTemplate(template).resources;
}

/**
 * Decodes a template. `canonical` tells whether a compiler would encode these resources as exactly these
 * bytes.
 */
export function decodeTemplate(template: Uint8Array): { resources: Resource[]; canonical: boolean } {
  checkTemplate(template);
  const { descriptors, end } = splitTemplate(template);
  let canonical = end + 2 === template.length && template[end + 1] === 0;
  const resources = descriptors.map((descriptor) => {
    const reader = new DescriptorReader(descriptor);
    const resource = DECODERS[descriptor.kind]?.(reader);
    if (!resource) throw reader.fail('AE_AML_INVALID_RESOURCE_TYPE', 'is of an unknown type');
    canonical &&= reader.canonical;
    return resource;
  });
  return { resources, canonical };
}

export function checkTemplate(template: unknown): void {
  if (!isBytes(template)) throw badArgument('a resource template', 'a Buffer (a Uint8Array)', template);
}

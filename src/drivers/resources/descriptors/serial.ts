import { hex, plural } from '../../../core/text.js';
import type { DescriptorReader } from './reader.js';
import * as words from '../keywords.js';
import type { Resource, SerialBusDescriptor } from '../resource.js';

// Serial bus connections (ACPI 6.5, 6.4.3.8.2).

const TYPE_DATA = 12;
const FIRST_VENDOR_BUS = 0xc0;

export function serialBus(r: DescriptorReader): Resource {
  const busType = r.uint(5);
  switch (busType) {
    case 1: {
      const lvr = r.uint(8);
      return {
        kind: 'I2cSerialBus',
        address: r.uint(16, 2),
        addressing: r.keyword(words.I2C_ADDRESSING, 7, 0, 1),
        speed: r.uint(12, 4),
        ...(lvr !== 0 && { lvr }),
        ...common(r, 6),
      };
    }
    case 2:
      return {
        kind: 'SpiSerialBus',
        chipSelect: r.uint(19, 2),
        selectPolarity: r.keyword(words.SPI_SELECTS, 7, 1, 1),
        wireMode: r.keyword(words.SPI_WIRES, 7, 0, 1),
        dataBits: r.uint(16),
        speed: r.uint(12, 4),
        clockPolarity: r.keyword(words.SPI_POLARITIES, 18),
        clockPhase: r.keyword(words.SPI_PHASES, 17),
        ...common(r, 9),
      };
    case 3:
      return {
        kind: 'UartSerialBus',
        baudRate: r.uint(12, 4),
        dataBits: r.keyword(words.DATA_BITS, 7, 4, 3),
        stopBits: r.keyword(words.STOP_BITS, 7, 2, 2),
        parity: r.keyword(words.PARITIES, 20),
        flowControl: r.keyword(words.FLOW_CONTROLS, 7, 0, 2),
        bigEndian: r.flag(7, 7),
        lines: r.uint(21),
        receiveBufferSize: r.uint(16, 2),
        transmitBufferSize: r.uint(18, 2),
        ...common(r, 10),
      };
    case 4:
      return { kind: 'Csi2Bus', phyType: r.bits(7, 0, 2), localPort: r.bits(7, 2, 6), ...common(r, 0) };
    default:
      if (busType < FIRST_VENDOR_BUS) {
        throw r.fail('AE_AML_INVALID_RESOURCE_TYPE', `has the unknown serial bus type ${hex(busType, 2)}`);
      }
      return { kind: 'VendorSerialBus', busType, typeFlags: r.uint(7, 2), ...common(r, 0) };
  }
}

/**
 * Reads the fields that all serial buses share. The specification defines the first `defined` bytes of the
 * type-specific data, and the rest is vendor data.
 */
function common(r: DescriptorReader, defined: number): SerialBusDescriptor {
  const length = r.uint(10, 2);
  if (length < defined) {
    throw r.fail(
      'AE_AML_BAD_RESOURCE_LENGTH',
      `has ${plural(length, 'byte')} of bus data, and needs ${defined}`,
    );
  }
  const typeRevision = r.uint(9);
  r.canonicalOnlyIf(typeRevision === 1);
  const vendorData = r.part('vendor data', TYPE_DATA + defined, length - defined);
  return {
    source: { path: r.text('a resource source', TYPE_DATA + length), index: r.uint(4) },
    deviceInitiated: r.flag(6, 0),
    consumer: r.flag(6, 1),
    shared: r.flag(6, 2),
    revision: r.uint(3),
    vendorData,
  };
}

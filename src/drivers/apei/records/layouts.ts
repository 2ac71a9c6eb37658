import { readQword, readUint } from '../../../core/bytes.js';
import { hexDigits } from '../../../core/text.js';
import { copyOf, nameOf, namesOfBits, readText } from '../values.js';

export type FieldValue = number | bigint | string | readonly string[] | Uint8Array;
type Read = (bytes: Uint8Array) => FieldValue;

/** The layout of a section whose first 64 bits say which of its fields are valid (UEFI, appendix N.2). */
export interface SectionLayout {
  readonly size: number;
  /** An older and shorter form, and how many of the valid bits it has. */
  readonly old?: { readonly size: number; readonly validBits: number };
  readonly fields: readonly (readonly [validBit: number, name: string, read: Read])[];
}

const byte = (offset: number) => (bytes: Uint8Array) => readUint(bytes, offset, 1);
const word = (offset: number) => (bytes: Uint8Array) => readUint(bytes, offset, 2);
const qword = (offset: number) => (bytes: Uint8Array) => readQword(bytes, offset);
/** A register is read as a `bigint`, so that it is printed in hex. */
const register = (offset: number, size: number) => (bytes: Uint8Array) =>
  BigInt(readUint(bytes, offset, size));
const choice = (offset: number, names: readonly string[]) => (bytes: Uint8Array) =>
  nameOf(readUint(bytes, offset, 1), names);
const bits = (offset: number, size: number, names: Record<number, string>) => (bytes: Uint8Array) =>
  namesOfBits(readUint(bytes, offset, size), names);

const MEMORY_ERRORS = [
  'unknown',
  'none',
  'single-bit ECC',
  'multi-bit ECC',
  'single-symbol chipkill',
  'multi-symbol chipkill',
  'master abort',
  'target abort',
  'parity',
  'watchdog timeout',
  'invalid address',
  'mirror broken',
  'sparing',
  'scrub corrected',
  'scrub uncorrected',
  'map-out',
];

export const MEMORY: SectionLayout = {
  size: 80,
  old: { size: 73, validBits: 15 },
  fields: [
    [14, 'errorType', choice(72, MEMORY_ERRORS)],
    [0, 'errorStatus', qword(8)],
    [1, 'address', qword(16)],
    [2, 'addressMask', qword(24)],
    [3, 'node', word(32)],
    [4, 'card', word(34)],
    [5, 'module', word(36)],
    [15, 'rank', word(74)],
    [6, 'bank', word(38)],
    [19, 'bankGroup', byte(39)],
    [20, 'bankAddress', byte(38)],
    [7, 'device', word(40)],
    [8, 'row', word(42)],
    [18, 'row', (bytes) => readUint(bytes, 42, 2) | ((readUint(bytes, 73, 1) & 3) << 16)],
    [9, 'column', word(44)],
    [10, 'bitPosition', word(46)],
    [21, 'chipId', (bytes) => readUint(bytes, 73, 1) >> 5],
    [11, 'requestor', qword(48)],
    [12, 'responder', qword(56)],
    [13, 'target', qword(64)],
    [16, 'cardHandle', register(76, 2)],
    [17, 'moduleHandle', register(78, 2)],
  ],
};

export const PROCESSOR: SectionLayout = {
  size: 192,
  fields: [
    [0, 'processorType', choice(8, ['IA32/X64', 'IA64', 'ARM'])],
    [1, 'instructionSet', choice(9, ['IA32', 'IA64', 'X64', 'ARM A32/T32', 'ARM A64'])],
    [2, 'errorType', bits(10, 1, ['cache', 'TLB', 'bus', 'micro-architectural'])],
    [3, 'operation', choice(11, ['generic', 'data read', 'data write', 'instruction execution'])],
    [4, 'flags', bits(12, 1, ['restartable', 'precise IP', 'overflow', 'corrected'])],
    [5, 'level', byte(13)],
    [6, 'version', qword(16)],
    [7, 'brand', (bytes) => readText(bytes, 24, 128)],
    [8, 'processorId', qword(152)],
    [9, 'target', qword(160)],
    [10, 'requestor', qword(168)],
    [11, 'responder', qword(176)],
    [12, 'instructionPointer', qword(184)],
  ],
};

const PORT_TYPES = {
  0: 'endpoint',
  1: 'legacy endpoint',
  4: 'root port',
  5: 'upstream switch port',
  6: 'downstream switch port',
  7: 'PCIe to PCI bridge',
  8: 'PCI to PCIe bridge',
  9: 'root complex integrated endpoint',
  10: 'root complex event collector',
};

export const PCIE: SectionLayout = {
  size: 208,
  fields: [
    [0, 'portType', (bytes) => nameOf(readUint(bytes, 8, 4), PORT_TYPES)],
    [1, 'version', (bytes) => `${hexDigits(readUint(bytes, 13, 1))}.${hexDigits(readUint(bytes, 12, 1))}`],
    [2, 'command', register(16, 2)],
    [2, 'status', register(18, 2)],
    [3, 'vendorId', register(24, 2)],
    [3, 'deviceId', register(26, 2)],
    [3, 'classCode', register(28, 3)],
    [3, 'segment', word(33)],
    [3, 'bus', byte(35)],
    [3, 'device', byte(32)],
    [3, 'function', byte(31)],
    [3, 'secondaryBus', byte(36)],
    [3, 'slot', (bytes) => readUint(bytes, 37, 2) >> 3],
    [4, 'serialNumber', qword(40)],
    [5, 'secondaryStatus', register(48, 2)],
    [5, 'bridgeControl', register(50, 2)],
    [6, 'capability', (bytes) => copyOf(bytes, 52, 60)],
    [7, 'uncorrectableStatus', register(116, 4)],
    [7, 'uncorrectableMask', register(120, 4)],
    [7, 'uncorrectableSeverity', register(124, 4)],
    [7, 'correctableStatus', register(128, 4)],
    [7, 'correctableMask', register(132, 4)],
    [7, 'headerLog', (bytes) => copyOf(bytes, 140, 16)],
  ],
};

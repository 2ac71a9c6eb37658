import { readInt, readUint } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { Space } from '../../core/spaces.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import { AmlString } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { splitTemplate, type RawDescriptor } from '../../parser/resource-template.js';
import { callWithDeclaredArgs, childNamed, isDevice, isPresent } from '../devices.js';

// GPE block devices, which add GPEs to those of the FADT (ACPI 6.5, 9.10).

const GPE_BLOCK_ID = 'ACPI0006';
/** This many bytes hold the status and enable bits of the 256 GPEs that methods can name. */
const LONGEST_BLOCK = 64;

export interface BlockRange {
  readonly space: number;
  readonly address: bigint;
  readonly length: number;
}

export function isGpeBlock(node: Node): boolean {
  return isDevice(node) && hasBlockId(node);
}

/** A block without `_CRS` stands for the blocks of the FADT. QEMU gives that ID to the scope `\_GPE` itself. */
export function standsForFadt(node: Node): boolean {
  return hasBlockId(node) && !childNamed(node, '_CRS');
}

/** Only constant IDs count, so that the search for blocks runs no AML on a machine that has none. */
function hasBlockId(node: Node): boolean {
  return ['_HID', '_CID'].some((name) => {
    const id = childNamed(node, name)?.object;
    return id instanceof AmlString && id.text === GPE_BLOCK_ID;
  });
}

/** Finds a block's registers, which are the first range in its `_CRS`. An absent block has none. */
export function* locateBlock(interpreter: Interpreter, device: Node): Procedure<BlockRange | undefined> {
  const settings = childNamed(device, '_CRS');
  if (!settings || !(yield* isPresent(interpreter, device))) return undefined;
  const template = yield* callWithDeclaredArgs(interpreter, settings);
  const descriptors = template instanceof Uint8Array ? splitTemplate(template).descriptors : [];
  const range = descriptors.map(rangeOf).find((found) => found !== undefined);
  if (range && range.length >= 2 && range.length <= LONGEST_BLOCK && range.length % 2 === 0) return range;
  const { path } = settings;
  const reason = `${path} gives no I/O or memory range of an even length from 2 to ${LONGEST_BLOCK} bytes`;
  throw new AmlError('AE_BAD_VALUE', reason, { path });
}

/** The offsets are those of ACPI 6.5, 6.4.2 and 6.4.3. */
function rangeOf({ kind, bytes }: RawDescriptor): BlockRange | undefined {
  const range = (space: number, address: number, length: number, size: number, lengthSize = size) => ({
    space,
    address: BigInt(readInt(bytes, address, size)),
    length: Number(readInt(bytes, length, lengthSize)),
  });
  const addressRange = (start: number, size: number) => {
    const space = [Space.SystemMemory, Space.SystemIO][readUint(bytes, 3, 1)];
    return space === undefined ? undefined : range(space, start + size, start + 4 * size, size);
  };
  switch (kind) {
    case 0x08: // IO
      return range(Space.SystemIO, 2, 7, 2, 1);
    case 0x09: // FixedIO
      return range(Space.SystemIO, 1, 3, 2, 1);
    case 0x85: // Memory32
      return range(Space.SystemMemory, 4, 16, 4);
    case 0x86: // Memory32Fixed
      return range(Space.SystemMemory, 4, 8, 4);
    case 0x87: // DWord
      return addressRange(6, 4);
    case 0x88: // Word
      return addressRange(6, 2);
    case 0x8a: // QWord
      return addressRange(6, 8);
    case 0x8b: // Extended
      return addressRange(8, 8);
    default:
      return undefined;
  }
}

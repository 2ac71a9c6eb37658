// DoubleSpace is the LZ77 compression of MS-DOS 6, which the binary MOF uses. docs/reference/wmi.md gives the format.
import { AmlError } from '../../core/error.js';
import { plural } from '../../core/text.js';

const SIGNATURE = 0x5344; // "DS"
/** The greatest distance copies nothing. It marks the end of each 512 bytes of output. */
const END_OF_SECTOR = 0x113f;
const MOST_LENGTH_BITS = 8;

const malformed = (reason: string) => new AmlError('AE_BAD_DATA', `the compressed MOF ${reason}`);

/** Reads numbers of any width, low bit first. */
class BitReader {
  private position = 0;

  constructor(private readonly bytes: Uint8Array) {}

  read(width: number): number {
    let value = 0;
    for (let bit = 0; bit < width; bit++, this.position++) {
      const byte = this.bytes[this.position >>> 3];
      if (byte === undefined) throw malformed('ends too soon');
      value |= ((byte >> (this.position & 7)) & 1) << bit;
    }
    return value;
  }
}

/** Expands a stream to exactly `size` bytes. Each step consumes input, so the time is bounded too. */
export function expandDoubleSpace(stream: Uint8Array, size: number): Uint8Array {
  const bits = new BitReader(stream);
  if (bits.read(16) !== SIGNATURE) throw malformed('does not start with "DS"');
  bits.read(16); // The version does not change the coding.
  const output = new Uint8Array(size);
  let filled = 0;
  while (filled < size) {
    const tag = bits.read(2);
    if (tag === 1 || tag === 2) {
      output[filled++] = bits.read(7) | (tag === 1 ? 0x80 : 0);
      continue;
    }
    const distance = tag === 0 ? bits.read(6) : readFarDistance(bits);
    if (distance === END_OF_SECTOR) continue;
    if (distance === 0 || distance > filled)
      throw malformed(`copies from ${plural(distance, 'byte')} before byte ${filled}`);
    const end = filled + readLength(bits);
    if (end > size) throw malformed(`holds more than the ${plural(size, 'byte')} that its header gives`);
    // A copy may overlap its own output, so it goes byte by byte.
    for (; filled < end; filled++) output[filled] = output[filled - distance] ?? 0;
  }
  return output;
}

function readFarDistance(bits: BitReader): number {
  return bits.read(1) === 0 ? 64 + bits.read(8) : 320 + bits.read(12);
}

/** A length is one more than an Elias gamma code. */
function readLength(bits: BitReader): number {
  for (let width = 0; width <= MOST_LENGTH_BITS; width++)
    if (bits.read(1) === 1) return 2 ** width + bits.read(width) + 1;
  throw malformed('has a copy that is longer than a sector');
}

import { AmlError } from '../core/error.js';
import { limitError, type Limits } from '../core/limits.js';
import { isGzip } from './format.js';
import { Inflater, type InflateErrors } from './inflate.js';

const DEFLATE = 8;
const HAS_HEADER_CRC = 0x02;
const HAS_EXTRA = 0x04;
const HAS_NAME = 0x08;
const HAS_COMMENT = 0x10;

/** Shared with the Node reader, so that both word these failures alike. */
export function gzipErrors(name: string, limits: Limits): InflateErrors {
  const bad = (cause: string) =>
    new AmlError('AE_BAD_DATA', `${name}: the gzip data is ${cause}; copy or download the file again`);
  return {
    cutOff: () => bad('cut off'),
    damaged: () => bad('damaged'),
    tooLarge: () => limitError(limits, 'inputSize', `${name}: the input is too large once unpacked`),
  };
}

/** Unpacks every member of a gzip file (RFC 1952), to at most `maxSize` bytes in all. */
export function gunzip(data: Uint8Array, maxSize: number, errors: InflateErrors): Uint8Array {
  const inflater = new Inflater(data, maxSize, errors);
  const crcTable = makeCrcTable();
  const take32 = () => inflater.take(16) + inflater.take(16) * 0x1_0000;
  while (isGzip(data, inflater.position)) {
    skipHeader(inflater, errors);
    const start = inflater.size;
    inflater.inflate();
    const member = inflater.output.subarray(start, inflater.size);
    if (take32() !== crc32(member, crcTable) || take32() !== member.length >>> 0) throw errors.damaged();
  }
  // Zeros pad a file to a block size. Anything else is what remains of a further member.
  if (data.subarray(inflater.position).some((byte) => byte !== 0)) throw errors.damaged();
  return inflater.output.subarray(0, inflater.size);
}

function skipHeader(inflater: Inflater, errors: InflateErrors): void {
  inflater.position += 2;
  if (inflater.take(8) !== DEFLATE) throw errors.damaged();
  const flags = inflater.take(8);
  inflater.position += 6;
  const extraSize = flags & HAS_EXTRA ? inflater.take(16) : 0;
  inflater.position += extraSize;
  if (flags & HAS_NAME) while (inflater.take(8) !== 0);
  if (flags & HAS_COMMENT) while (inflater.take(8) !== 0);
  if (flags & HAS_HEADER_CRC) inflater.position += 2;
}

function makeCrcTable(): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb8_8320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}

function crc32(bytes: Uint8Array, table: Int32Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (table[(crc ^ (bytes[i] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8);
  return ~crc >>> 0;
}

import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  ZStream,
} from 'pako';
import { AmlError } from '../../core/error.js';
import { limitError, type Limits } from '../../core/limits.js';
import { isGzip } from '../format.js';
import { isCpio } from './cpio.js';

/** In zlib's notation, the largest window (15) with a gzip header and trailer (16), which it then checks. */
const GZIP_WINDOW_BITS = 15 + 16;
const FIRST_BUFFER_SIZE = 0x1_0000;

interface Unpacked {
  readonly bytes: Uint8Array;
  /** Why the bytes end early, if they do. */
  readonly fault?: 'cut off' | 'damaged' | 'too large';
}

/** Unpacks every member of a gzip file of tables (RFC 1952), to at most `maxSize` bytes in all. */
export function gunzip(data: Uint8Array, maxSize: number, name: string, limits: Limits): Uint8Array {
  const { bytes, fault } = unpack(data, maxSize);
  if (isCpio(bytes)) {
    const reason = 'Linux takes no tables from a compressed archive; unpack it, and put it before the initrd';
    throw new AmlError('AE_BAD_DATA', `${name}: ${reason}`);
  }
  if (!fault) return bytes;
  if (fault === 'too large') {
    throw limitError(limits, 'inputSize', `${name}: the input is too large once unpacked`);
  }
  throw new AmlError('AE_BAD_DATA', `${name}: the gzip data is ${fault}; copy or download the file again`);
}

/** Up to `size` bytes of what the start of a gzip file unpacks to. No checksum vouches for them. */
export function gunzipHead(start: Uint8Array, size: number): Uint8Array {
  return unpack(start, size).bytes.subarray(0, size);
}

function unpack(data: Uint8Array, maxSize: number): Unpacked {
  const stream = new ZStream();
  zlibInflateInit2(stream, GZIP_WINDOW_BITS);
  stream.input = data;
  stream.avail_in = data.length;
  stream.output = new Uint8Array(0);
  const end = (fault?: Unpacked['fault']) => ({ bytes: stream.output.subarray(0, stream.next_out), fault });

  for (;;) {
    // Room for one byte past the limit tells data that just fits from data that is too large.
    if (stream.avail_out === 0) growOutput(stream, Math.floor(maxSize) + 1);
    const status = zlibInflate(stream, Z_NO_FLUSH);
    if (stream.next_out > maxSize) return end('too large');
    if (status === Z_OK) continue;
    if (status !== Z_STREAM_END) return end(status === Z_BUF_ERROR ? 'cut off' : 'damaged');
    if (!isGzip(data, stream.next_in)) break;
    zlibInflateReset(stream);
  }
  // Zeros pad a file to a block size. Anything else is what remains of a further member.
  return data.subarray(stream.next_in).every((byte) => byte === 0) ? end() : end('damaged');
}

function growOutput(stream: ZStream, maxSize: number): void {
  const larger = new Uint8Array(Math.min(maxSize, Math.max(FIRST_BUFFER_SIZE, 2 * stream.next_out)));
  larger.set(stream.output);
  stream.output = larger;
  stream.avail_out = larger.length - stream.next_out;
}

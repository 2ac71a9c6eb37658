import type { InflateErrors } from '../tables/inflate.js';
import { errorCode } from './read.js';

/** Loaded on first use: most runs have nothing to unpack. */
const zlib = () => process.getBuiltinModule('node:zlib');

export function unpack(data: Uint8Array, maxSize: number, errors: InflateErrors): Uint8Array {
  const { MAX_LENGTH } = process.getBuiltinModule('node:buffer').constants;
  try {
    return zlib().gunzipSync(data, { maxOutputLength: Math.min(maxSize, MAX_LENGTH) });
  } catch (error) {
    const code = errorCode(error);
    if (code === 'ERR_BUFFER_TOO_LARGE') throw errors.tooLarge();
    throw code === 'Z_BUF_ERROR' ? errors.cutOff() : errors.damaged();
  }
}

/** What the start of a gzip file unpacks to, or nothing if it is damaged. */
export function unpackHead(head: Uint8Array): Uint8Array {
  try {
    return zlib().gunzipSync(head, { finishFlush: zlib().constants.Z_SYNC_FLUSH });
  } catch {
    return new Uint8Array(0);
  }
}

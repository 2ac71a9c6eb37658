import { constants, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textToBytes } from '../../src/core/bytes.js';
import { DEFAULT_LIMITS } from '../../src/core/limits.js';
import { gunzip, gzipErrors } from '../../src/tables/gzip.js';
import { failure, join } from '../support/tables.js';

const unpack = (data: Uint8Array, maxSize = 1e6) =>
  Buffer.from(gunzip(data, maxSize, gzipErrors('f', DEFAULT_LIMITS)));
const TEXT = Array.from({ length: 200 }, (_, i) => `line ${i * i}\n`).join('');

it('unpacks what zlib packs, in every kind of block', () => {
  const runs = fc.array(fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 40 }), fc.nat(9000)));
  const strategy = fc.constantFrom(constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY);
  fc.assert(
    fc.property(runs, fc.nat(9), strategy, (parts, level, strategy) => {
      const half = Buffer.concat(parts.map(([pattern, size]) => Buffer.alloc(size, pattern)));
      const data = Buffer.concat([half, half]);
      return unpack(gzipSync(data, { level, strategy }), data.length).equals(data);
    }),
  );
});

it('reads several members, optional header fields and padding', () => {
  const plain = gzipSync('b');
  const fields = textToBytes('\x02\0xyname\0comment\0\0\0');
  const named = join(plain.subarray(0, 3), [0x1e], plain.subarray(4, 10), fields, plain.subarray(10));
  expect(unpack(join(gzipSync('a'), named, [0, 0])).toString()).toBe('ab');
});

it('stops at exactly the limit', () => {
  expect(failure(() => unpack(gzipSync(TEXT), TEXT.length - 1))).toContain('too large once unpacked');
});

it('never gives wrong bytes for a damaged or cut-off file', () => {
  const packed = gzipSync(TEXT);
  for (let at = 2; at < packed.length; at++) {
    expect(failure(() => unpack(packed.subarray(0, at)))).toContain('cut off');
    const damaged = new Uint8Array(packed).with(at, packed.readUint8(at) ^ (1 << (at % 8)));
    failure(() => expect(unpack(damaged).toString()).toBe(TEXT));
  }
});

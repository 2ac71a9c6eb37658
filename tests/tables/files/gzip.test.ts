import { constants, crc32, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { textToBytes } from '../../../src/core/bytes.js';
import { DEFAULT_LIMITS } from '../../../src/core/limits.js';
import { gunzip, gunzipHead } from '../../../src/tables/files/gzip.js';
import { failure, join } from '../../support/tables.js';

const unpack = (data: Uint8Array, maxSize = 1e6) => Buffer.from(gunzip(data, maxSize, 'f', DEFAULT_LIMITS));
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
  const fields = textToBytes('\x02\0xyname\0comment\0');
  const header = join(plain.subarray(0, 3), [0x1e], plain.subarray(4, 10), fields);
  const named = join(header, [crc32(header) & 0xff, (crc32(header) >> 8) & 0xff], plain.subarray(10));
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

it('holds all the members together to the limit, and stops before it has unpacked the rest', () => {
  const member = gzipSync(Buffer.alloc(1 << 20));
  expect(unpack(join(member, member), 2 << 20)).toHaveLength(2 << 20);
  const eightGigabytes = Buffer.concat(Array(8192).fill(member));
  expect(failure(() => unpack(eightGigabytes, 2 << 20))).toContain('too large once unpacked');
});

it.each([
  ['checksum', -8],
  ['length', -4],
])('tests the %s of each member', (_, offset) => {
  const good = new Uint8Array(gzipSync(TEXT));
  const bad = good.with(offset, good.at(offset) ^ 1);
  for (const file of [bad, join(bad, good), join(good, bad)]) {
    expect(failure(() => unpack(file))).toContain('f: the gzip data is damaged');
  }
});

it('does not pass over a later member that is cut off, or has lost its start', () => {
  const member = gzipSync(TEXT);
  expect(failure(() => unpack(join(member, member.subarray(0, 40))))).toContain('cut off');
  expect(failure(() => unpack(join(member, [0, 0], member.subarray(2))))).toContain('damaged');
});

it('unpacks the start of a file', () => {
  const start = gzipSync(TEXT).subarray(0, 200);
  expect(Buffer.from(gunzipHead(start, 14)).toString()).toBe('line 0\nline 1\n');
});

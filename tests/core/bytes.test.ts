import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  bytesToText,
  compareBytes,
  copyBits,
  intToBytes,
  readInt,
  textToBytes,
} from '../../src/core/bytes.js';
import { add64, fromHalves, high32, low32, MAX_UINT64, toInt } from '../../src/core/integer.js';

const toBigInt = (bytes: Uint8Array) => bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
const uint64 = fc.oneof(
  fc.bigInt(0n, MAX_UINT64),
  fc
    .tuple(fc.constantFrom(0n, 31n, 32n, 52n, 53n, 64n), fc.bigInt(-2n, 2n))
    .map(([bit, offset]) => BigInt.asUintN(64, (1n << bit) + offset)),
);

test('an integer has one form, however it is made', () => {
  expect([toInt(2n ** 53n - 1n), toInt(2n ** 53n)]).toEqual([2 ** 53 - 1, 2n ** 53n]);
  fc.assert(
    fc.property(uint64, uint64, (a, b) => {
      const value = toInt(a);
      expect([high32(value), low32(value)]).toEqual([Number(a >> 32n), Number(a & 0xffff_ffffn)]);
      expect(fromHalves(high32(value), low32(value))).toBe(value);
      expect(add64(value, toInt(b))).toBe(toInt((a + b) & MAX_UINT64));
    }),
  );
});

test('integers are little-endian, cut or padded with zeros', () => {
  fc.assert(
    fc.property(uint64, fc.nat(10), (value, size) => {
      const bytes = intToBytes(toInt(value), size);
      expect(toBigInt(bytes)).toBe(BigInt.asUintN(8 * size, value));
      expect(readInt(bytes, 1, 8)).toBe(toInt(toBigInt(bytes) >> 8n));
    }),
  );
});

test('copyBits changes the run of bits, and no other', () => {
  const targets = fc.uint8Array({ minLength: 16, maxLength: 16 });
  fc.assert(
    fc.property(
      fc.uint8Array(),
      fc.nat(60),
      targets,
      fc.nat(60),
      fc.nat(68),
      (source, from, target, to, count) => {
        const mask = (1n << BigInt(count)) - 1n;
        const bits = (toBigInt(source) >> BigInt(from)) & mask;
        const expected = (toBigInt(target) & ~(mask << BigInt(to))) | (bits << BigInt(to));
        copyBits(source, from, target, to, count);
        expect(toBigInt(target)).toBe(expected);
      },
    ),
  );
});

test.each([0, 24, 25, 256, 20_000])('text of %i bytes has one character for each', (length) => {
  const bytes = Uint8Array.from({ length }, (_, i) => 0x80 + i);
  const text = bytesToText(bytes);
  expect(text).toBe(Buffer.from(bytes).toString('latin1'));
  expect(textToBytes(text)).toEqual(bytes);
});

test('bytes are ordered by content, then by length', () => {
  const bytes = fc.uint8Array({ max: 1, maxLength: 4 });
  fc.assert(fc.property(bytes, bytes, (a, b) => Math.sign(compareBytes(a, b)) === Buffer.compare(a, b)));
});

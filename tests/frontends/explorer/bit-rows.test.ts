import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOutBits } from '../../../src/frontends/explorer/bit-rows.js';

const fieldsOf = (spans) =>
  spans.map(([bitOffset, bitLength], i) => ({ path: `F${i}`, bitOffset, bitLength }));

test('flags share a row, whole bytes are joined, and a gap has a row of its own', () => {
  const rows = layOutBits(
    fieldsOf([
      [0, 1],
      [4, 4],
      [32, 20],
    ]),
  );
  expect(
    rows.map(({ byte, bytes, cells }) => [byte, bytes, cells.map(({ field }) => field.path).join()]),
  ).toEqual([
    [0, 1, 'F0,F1'],
    [1, 3, ''],
    [4, 2, 'F2'],
    [6, 1, 'F2'],
  ]);
});

test('each bit of each field is drawn once, in its place, and no cells of a row overlap', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(64), fc.nat(40))), (spans) => {
      const fields = fieldsOf(spans);
      const drawn = new Map(fields.map((field) => [field, 0]));
      for (const { byte, bytes, cells } of layOutBits(fields)) {
        let used = 0;
        for (const { field, low, width, from } of cells) {
          const mask = ((1 << width) - 1) << low;
          expect([used & mask, mask >> 8, from]).toEqual([0, 0, drawn.get(field)]);
          expect(byte * 8 + low).toBe(field.bitOffset + from);
          used |= mask;
          drawn.set(field, from + width * bytes);
        }
      }
      expect([...drawn.values()]).toEqual(fields.map(({ bitLength }) => bitLength));
    }),
  );
});

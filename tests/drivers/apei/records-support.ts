import { intToBytes, textToBytes } from '../../../src/core/bytes.js';
import { encodeUuid } from '../../../src/index.js';
import { buildTable, join } from '../../support/tables.js';

type Field =
  [offset: number, size: number, value: number | bigint] | [offset: number, bytes: ArrayLike<number>];

export function struct(length: number, ...fields: Field[]): Uint8Array {
  const bytes = new Uint8Array(length);
  for (const field of fields)
    bytes.set(field.length === 3 ? intToBytes(field[2], field[1]) : field[1], field[0]);
  return bytes;
}

export const gas = (address: number, space = 0) => struct(12, [0, [space, 64, 0, 4]], [4, 8, address]);

export const MEMORY_ERROR = struct(80, [0, 8, 0x4002], [16, 8, 0x1234_5000], [72, 1, 2]);

/** With a timestamp, the entry has the longer header. */
export function blockEntry(timestamp?: number[]): Uint8Array {
  const header = struct(
    64,
    [0, encodeUuid('a5bc1114-6f64-4ede-b863-3e83ed7c83b1')],
    [16, 4, 2],
    [20, 2, timestamp ? 0x300 : 0x201],
    [22, [6, 1]],
    [24, 4, 80],
    [44, textToBytes('DIMM\x1b1')],
  );
  return join(header, timestamp ?? [], MEMORY_ERROR);
}

export function statusBlock(entries = [blockEntry()], raw: number[] = []): Uint8Array {
  const data = join(...entries);
  const status = 2 | (entries.length << 4);
  return join(
    struct(
      20,
      [0, 4, status],
      [4, 4, 20 + data.length],
      [8, 4, raw.length],
      [12, 4, data.length],
      [16, 4, 2],
    ),
    data,
    raw,
  );
}

export const bert = (address: number | bigint, length: number) =>
  buildTable('BERT', struct(12, [0, 4, length], [4, 8, address]));

export const hest = (sources: Uint8Array[], count = sources.length) =>
  buildTable('HEST', join(intToBytes(count, 4), ...sources));

export const genericSource = (id: number, ...fields: Field[]) =>
  struct(
    64,
    [0, 2, 9],
    [2, 2, id],
    [4, 2, 0xffff],
    [7, 1, 1],
    [20, gas(0x5000)],
    [32, [3, 28]],
    [60, 4, 1024],
    ...fields,
  );

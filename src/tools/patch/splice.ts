import { AmlError } from '../../core/error.js';
import { Reader } from '../../parser/reader.js';
import { encodePkgLength, joinBytes } from './encode.js';

/** New bytes for those from `start` to `end`. */
interface Swap {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

export interface Splice extends Swap {
  /** The object that it changes, for messages. */
  readonly path: string;
  /** The offset of each PkgLength that counts these bytes. */
  readonly lengths: readonly number[];
}

/** Gives a copy of the table with the new bytes, and with the lengths around them put right. */
export function splice(table: Uint8Array, splices: readonly Splice[]): Uint8Array {
  refuseOverlaps(splices);
  const swaps: Swap[] = [...splices];
  // Inner lengths come first, since one whose encoding grows adds to those around it.
  for (const start of [...new Set(splices.flatMap(({ lengths }) => lengths))].sort((a, b) => b - a)) {
    const reader = new Reader(table, start, table.length);
    const end = reader.packageEnd();
    const growth = swaps
      .filter((swap) => swap.start > start && swap.end <= end)
      .reduce((sum, swap) => sum + swap.bytes.length - (swap.end - swap.start), 0);
    const bytes = encodePkgLength(end - reader.position + growth, reader.position - start);
    swaps.push({ start, end: reader.position, bytes });
  }
  swaps.sort((a, b) => a.start - b.start);
  const parts = swaps.flatMap(({ start, bytes }, i) => [
    table.subarray(swaps[i - 1]?.end ?? 0, start),
    bytes,
  ]);
  return joinBytes([...parts, table.subarray(swaps.at(-1)?.end ?? 0)]);
}

function refuseOverlaps(splices: readonly Splice[]): void {
  const sorted = splices.toSorted((a, b) => a.start - b.start);
  for (const [i, { start, path }] of sorted.entries()) {
    const outer = sorted[i - 1];
    if (!outer || outer.end <= start) continue;
    const reason =
      outer.path === path ? 'has two changes' : `lies within ${outer.path}, which is changed too`;
    throw new AmlError('AE_BAD_PARAMETER', `${path} ${reason}; keep one`, { path });
  }
}

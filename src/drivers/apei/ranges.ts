import { badArgument, checkArray, checkNumber, checkObject, checkUint64 } from '../../core/arguments.js';

export interface AddressRange {
  readonly address: bigint;
  /** In bytes. */
  readonly length: number;
}

/** What a table's registers occupy. Each list is sorted, and no two of its ranges overlap or touch. */
export interface ResourceSet {
  readonly memory: readonly AddressRange[];
  readonly ports: readonly AddressRange[];
}

export const MEMORY_END = 1n << 64n;

export function endOf({ address, length }: AddressRange): bigint {
  return address + BigInt(length);
}

/** Gives the union of the sets. Ranges that overlap or touch become one. */
export function mergeResources(...sets: ResourceSet[]): ResourceSet {
  sets.forEach(checkSet);
  return {
    memory: mergeRanges(sets.flatMap((set) => set.memory)),
    ports: mergeRanges(sets.flatMap((set) => set.ports)),
  };
}

/** What is in `set` and not in `taken`. This can split a range. */
export function subtractResources(set: ResourceSet, taken: ResourceSet): ResourceSet {
  [set, taken].forEach(checkSet);
  return { memory: subtractRanges(set.memory, taken.memory), ports: subtractRanges(set.ports, taken.ports) };
}

export function mergeRanges(ranges: readonly AddressRange[]): AddressRange[] {
  const sorted = ranges.filter(({ length }) => length > 0).sort((a, b) => Number(a.address - b.address));
  const merged: AddressRange[] = [];
  for (const range of sorted) {
    const last = merged.at(-1);
    if (!last || range.address > endOf(last)) merged.push(between(range.address, endOf(range)));
    else if (endOf(range) > endOf(last)) merged[merged.length - 1] = between(last.address, endOf(range));
  }
  return merged;
}

export function subtractRanges(
  ranges: readonly AddressRange[],
  taken: readonly AddressRange[],
): AddressRange[] {
  const holes = mergeRanges(taken);
  const left: AddressRange[] = [];
  for (const range of mergeRanges(ranges)) {
    const end = endOf(range);
    let start = range.address;
    for (const hole of holes) {
      if (endOf(hole) <= start || hole.address >= end) continue;
      if (hole.address > start) left.push(between(start, hole.address));
      start = endOf(hole);
    }
    if (start < end) left.push(between(start, end));
  }
  return left;
}

function between(start: bigint, end: bigint): AddressRange {
  return { address: start, length: checkNumber("a range's length", end - start, Number.MAX_SAFE_INTEGER) };
}

function checkSet(set: ResourceSet): void {
  checkObject('a resource set', set);
  for (const key of ['memory', 'ports'] as const) {
    checkArray(`a resource set's ${key}`, set[key]);
    for (const range of set[key]) {
      checkObject('a range', range);
      const address: unknown = range.address;
      if (typeof address !== 'bigint') throw badArgument("a range's address", 'a bigint', address);
      checkUint64("a range's address", address);
      checkNumber("a range's length", range.length, Number.MAX_SAFE_INTEGER);
    }
  }
}

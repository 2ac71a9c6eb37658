/** Bounds the work for code with very many constants. Those nearest to the condition come first. */
const MAX_CONSTANTS = 24;

/** A value for each of some fields, by the field's place in their list. */
export type Assignment = readonly (readonly [index: number, value: bigint])[];

/** Lists values that may change a test of a field against the constants, the likeliest first. */
export function candidatesFor(
  bitLength: number,
  constants: Iterable<bigint>,
  current: bigint | undefined,
): bigint[] {
  const near = [...constants].slice(0, MAX_CONSTANTS);
  const shifts = near.filter((constant) => constant > 0n && constant < bitLength);
  const values = [
    0n,
    1n,
    ...near,
    ...near.flatMap((constant) => [constant + 1n, constant - 1n]),
    ...Array.from({ length: bitLength }, (_, bit) => 1n << BigInt(bit)),
    ...shifts.flatMap((shift) => near.map((constant) => constant << shift)),
  ].filter((value) => value >= 0n && value >> BigInt(bitLength) === 0n);
  return [...new Set([...values, BigInt.asUintN(bitLength, -1n)])].filter((value) => value !== current);
}

/** How many of each field's candidates are combined, when one, two, three or four fields change together. */
const WIDTHS = [Infinity, 8, 4, 3];

/** Yields changes of one field, then of two, and so on, so that a search assumes as little as it can. */
export function* assignments(candidates: readonly (readonly bigint[])[]): Generator<Assignment, void> {
  function* choose(count: number, from: number, width: number): Generator<Assignment, void> {
    if (count === 0) yield [];
    for (let index = from; count > 0 && index < candidates.length; index++) {
      for (const value of candidates[index]?.slice(0, width) ?? [])
        for (const rest of choose(count - 1, index + 1, width)) yield [[index, value], ...rest];
    }
  }
  for (const [more, width] of WIDTHS.entries()) yield* choose(more + 1, 0, width);
}

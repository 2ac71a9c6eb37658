import type { NameSpan } from '../../index.js';

/** A listing's names in columns. A large table has so many that objects would be slow to copy from a worker. */
export interface PackedNames {
  /** Each path once. */
  readonly paths: readonly string[];
  /** In ascending order. */
  readonly lines: Uint32Array;
  readonly columns: Uint32Array;
  readonly lengths: Uint32Array;
  readonly pathIndexes: Uint32Array;
  readonly declares: Uint8Array;
}

/** The names must be in the order of the text. */
export function packNames(names: readonly NameSpan[]): PackedNames {
  const indexes = new Map<string, number>();
  const packed = {
    lines: new Uint32Array(names.length),
    columns: new Uint32Array(names.length),
    lengths: new Uint32Array(names.length),
    pathIndexes: new Uint32Array(names.length),
    declares: new Uint8Array(names.length),
  };
  names.forEach(({ line, column, length, path, declares }, at) => {
    let index = indexes.get(path);
    if (index === undefined) indexes.set(path, (index = indexes.size));
    packed.lines[at] = line;
    packed.columns[at] = column;
    packed.lengths[at] = length;
    packed.pathIndexes[at] = index;
    packed.declares[at] = Number(declares);
  });
  return { ...packed, paths: [...indexes.keys()] };
}

export function namesOnLine(names: PackedNames, line: number): NameSpan[] {
  const { paths, lines, columns, lengths, pathIndexes, declares } = names;
  let first = 0;
  for (let end = lines.length; first < end;) {
    const middle = (first + end) >>> 1;
    if ((lines[middle] ?? 0) < line) first = middle + 1;
    else end = middle;
  }
  const found: NameSpan[] = [];
  for (let at = first; lines[at] === line; at++) {
    const path = paths[pathIndexes[at] ?? 0] ?? '';
    found.push({
      line,
      column: columns[at] ?? 0,
      length: lengths[at] ?? 0,
      path,
      declares: declares[at] === 1,
    });
  }
  return found;
}

// Lays the fields of a region out as a picture, eight bits wide.

export interface RegisterField {
  readonly path: string;
  readonly bitOffset: number;
  readonly bitLength: number;
}

/** The part of a field that lies in one row. */
export interface Cell {
  readonly field: RegisterField;
  /** The lowest bit in the byte, and the count of bits. */
  readonly low: number;
  readonly width: number;
  /** The bit of the field that the cell starts with. */
  readonly from: number;
}

/** One byte, or several that a single field fills. A row without cells is a gap. */
export interface BitRow {
  readonly byte: number;
  readonly bytes: number;
  readonly cells: Cell[];
}

/** Fields that share bits get separate rows, in the order of their declarations. */
export function layOutBits(fields: readonly RegisterField[]): BitRow[] {
  const rowsAt = new Map<number, BitRow[]>();
  for (const field of fields) {
    for (let from = 0; from < field.bitLength;) {
      const byte = Math.floor((field.bitOffset + from) / 8);
      const low = (field.bitOffset + from) % 8;
      const width = Math.min(8 - low, field.bitLength - from);
      const bytes = width === 8 ? Math.floor((field.bitLength - from) / 8) : 1;
      const rows = rowsAt.get(byte) ?? [];
      const cell = { field, low, width, from };
      const free = rows.find(({ cells }) =>
        cells.every((other) => other.low >= low + width || other.low + other.width <= low),
      );
      if (free) free.cells.push(cell);
      else rowsAt.set(byte, [...rows, { byte, bytes, cells: [cell] }]);
      from += width * bytes;
    }
  }
  let end = 0;
  return [...rowsAt.values()]
    .flat()
    .sort((a, b) => a.byte - b.byte)
    .flatMap((row) => {
      const gap = row.byte > end ? [{ byte: end, bytes: row.byte - end, cells: [] }] : [];
      end = Math.max(end, row.byte + row.bytes);
      return [...gap, row];
    });
}

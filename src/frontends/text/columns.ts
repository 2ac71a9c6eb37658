import type { Output } from './output.js';

/** Aligns plain text under a heading, and leaves out the columns that no row fills. */
export function printColumns(
  out: Output,
  heading: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const columns = heading.flatMap((title, index) => {
    const width = rows.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0);
    return width > 0 ? [{ index, width: Math.max(width, title.length) }] : [];
  });
  const align = (row: readonly string[]) =>
    columns
      .map(({ index, width }) => (row[index] ?? '').padEnd(width))
      .join('  ')
      .trimEnd();
  if (rows.length === 0) out.warn('Nothing matches.');
  else out.print([out.colors.bold(align(heading)), ...rows.map(align)].join('\n'));
}

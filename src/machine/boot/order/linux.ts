import { isDataTable } from '../../../core/signatures.js';
import type { InputTable } from '../../../tables/files/input.js';
import { fitDirectory, type DirectoryLayout } from '../../../tables/files/linux-directory.js';
import { isSsdt, signatureOf, type LoadTargets } from './load-targets.js';

/** With fewer signatures than this, a sequence can fit Linux's directory order by chance. */
const TELLING_SIGNATURES = 5;

/** Gives the SSDTs of a dump from Linux their numbers, or `undefined` if the dump is not in Linux's order. */
export function byDirectory(tables: InputTable[], targets: LoadTargets): InputTable[] | undefined {
  const signatures = tables.map(signatureOf);
  const isTelling =
    new Set(signatures).size >= TELLING_SIGNATURES || signatures.indexOf('DSDT') > signatures.indexOf('SSDT');
  if (!isTelling || !signatures.includes('SSDT') || tables.some(({ address }) => address)) return undefined;

  // Trailing SSDTs may be in either directory. Those that no `Load` accounts for belong in the main one.
  const readings = fitDirectory(
    signatures,
    (signature) => signature !== 'DSDT' && !isDataTable(signature),
  ).map((layout) => applyLayout(tables, layout, targets));
  const best = firstLowest(readings, countStrays);
  if (!best) return undefined;

  // Several layouts may boot the same tables in the same order, but number the dynamic tables differently. The one
  // whose numbers best follow the order of the `Load` statements wins.
  const bootsAlike = (reading: InputTable[]) =>
    countStrays(reading) === countStrays(best) &&
    reading.every(({ dynamic, instance }, i) =>
      best[i]?.dynamic ? dynamic : !dynamic && instance === best[i]?.instance,
    );
  return firstLowest(readings.filter(bootsAlike), (reading) => countInversions(reading, targets));
}

/**
 * Picks the SSDTs that AML loads from those of an `acpixtract` folder. A `Load` that points at a table is not
 * enough, because firmware may list the same table in the XSDT and never run that `Load`. So the table must also
 * stand where Linux puts a loaded one: at the end, or in the place of the main directory's highest number.
 */
export function dynamicFiles(ssdts: InputTable[], targets: LoadTargets): Set<InputTable> {
  const mainCount = ssdts.findLastIndex((table) => !targets.includes(table)) + 1;
  const [layout] = fitDirectory(ssdts.slice(0, mainCount).map(signatureOf), () => false);
  const highest = layout?.instances.indexOf(mainCount);
  return new Set(ssdts.filter((table, i) => i >= mainCount || (i === highest && targets.includes(table))));
}

function applyLayout(
  tables: InputTable[],
  { mainCount, instances }: DirectoryLayout,
  targets: LoadTargets,
): InputTable[] {
  // A processor's `_OSC` can load a table before the kernel makes the directory. It is then the last one there.
  const lastInMain = tables.slice(0, mainCount).filter(isSsdt).length;
  const dynamicLengths = new Set(tables.slice(mainCount).map(({ bytes }) => bytes.length));
  return tables.map((table, index) => {
    const instance = isSsdt(table) ? instances[index] : undefined;
    const placed: InputTable = { ...table, order: 'linux', instance };
    if (index >= mainCount)
      return targets.mayInclude(table) ? { ...placed, dynamic: true } : { ...placed, order: 'assumed' };
    if (instance !== lastInMain) return placed;
    // An equal length is a coincidence if a table of `dynamic/` already accounts for the `Load`.
    const isRivalled = dynamicLengths.has(table.bytes.length) && !targets.isNamed(table);
    return { ...placed, dynamic: !isRivalled && targets.includes(table) };
  });
}

function countStrays(tables: readonly InputTable[]): number {
  return tables.filter(({ order }) => order === 'assumed').length;
}

/** Counts the pairs of dynamic tables that are numbered against the order of their `Load` statements. */
function countInversions(tables: readonly InputTable[], targets: LoadTargets): number {
  const positions = tables
    .filter(({ dynamic }) => dynamic)
    .sort((left, right) => (left.instance ?? 0) - (right.instance ?? 0))
    .map((table) => targets.positionOf(table));
  return positions.flatMap((position, i) => positions.slice(i).filter((later) => later < position)).length;
}

function firstLowest<T>(items: readonly T[], score: (item: T) => number): T | undefined {
  const scores = items.map(score);
  return items[scores.indexOf(Math.min(...scores))];
}

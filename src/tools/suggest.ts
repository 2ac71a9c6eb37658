import { ancestry, ROOT } from '../core/paths.js';
import type { Acpi } from '../machine/acpi.js';
import type { NodeInfo } from '../machine/views/namespace-view.js';

const MAX_EDITS = 2;
export const MAX_SUGGESTIONS = 3;

/**
 * The paths that may have been meant by `missing`, an absolute path that does not exist. The name may be
 * right and in another scope, or else misspelt. `visible` holds the objects that a search for it looked at.
 */
export function suggestPaths({ namespace }: Acpi, missing: string, visible?: readonly NodeInfo[]): string[] {
  const base = ancestry(missing).find((path) => namespace.has(path)) ?? ROOT;
  if (base === missing) return [];
  const tail = missing.slice(base.length).replace(/^\./, '');
  const paths = Array.from(namespace.walk(), ({ path }) => path);
  const elsewhere = paths.filter((path) => path.endsWith(`.${tail}`) || path === ROOT + tail);
  const misspelt = closest(missing, paths);
  // A name that many devices have, such as `_STA`, says less than a near spelling in the right scope.
  if (elsewhere.length === 1 || (elsewhere.length > 1 && (base === ROOT || visible))) return elsewhere;
  if (!visible) return misspelt.length > 0 ? misspelt : elsewhere;
  const names = closest(
    tail,
    visible.map(({ name }) => name),
  );
  return names.flatMap((near) => visible.find(({ name }) => name === near)?.path ?? []);
}

/** Gives the end of an error's message, or nothing when no candidate is close. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  return offer(closest(word, candidates));
}

export function offer(meant: readonly string[]): string {
  return meant.length > 0 ? `; did you mean ${meant.join(' or ')}?` : '';
}

/** The candidates that take the fewest edits to reach, if those are few. Letter case does not count. */
function closest(word: string, candidates: readonly string[]): string[] {
  let fewest = Math.min(MAX_EDITS, Math.floor(word.length / 3));
  let best: string[] = [];
  for (const candidate of new Set(candidates)) {
    if (Math.abs(candidate.length - word.length) > fewest) continue;
    const edits = editDistance(word.toUpperCase(), candidate.toUpperCase());
    if (edits < fewest) [fewest, best] = [edits, []];
    if (edits === fewest) best.push(candidate);
  }
  return best.slice(0, MAX_SUGGESTIONS);
}

/** Swapping two neighbours counts as one edit. */
function editDistance(from: string, to: string): number {
  const at = (row: readonly number[], index: number) => row[index] ?? Infinity;
  let older: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 0; i < from.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < to.length; j++) {
      const swap = from[i] === to[j - 1] && from[i - 1] === to[j] ? at(older, j - 1) + 1 : Infinity;
      row.push(
        Math.min(at(row, j) + 1, at(above, j + 1) + 1, at(above, j) + Number(from[i] !== to[j]), swap),
      );
    }
    [older, above] = [above, row];
  }
  return at(above, to.length);
}

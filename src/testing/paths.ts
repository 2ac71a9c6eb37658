import { getFollowingAlias } from '../machine/views/aliases.js';
import { canonicalPath } from '../core/name.js';
import { AmlError, type Acpi, type NodeInfo } from '../index.js';
import { MAX_SUGGESTIONS, offer, suggestPaths } from '../tools/suggest.js';

// A test may give a path by its end, such as `BUSY` or `EC0.BUSY`.

export function endsWith(end: string): (path: string) => boolean {
  const whole = canonicalPath(end);
  return (path) => path === whole || (!end.startsWith('\\') && path.endsWith(`.${whole.slice(1)}`));
}

/** Gives each object whose path ends with `end`, once. An alias gives the object that it stands for. */
export function findByEnd({ namespace }: Acpi, end: string): NodeInfo[] {
  const matches = endsWith(end);
  const paths = [...namespace.walk()].flatMap(({ path, target }) => (matches(path) ? (target ?? path) : []));
  return [...new Set(paths)].flatMap((path) => namespace.get(path) ?? []);
}

/** Finds the one field that `end` names. A field whose whole path it is comes first. */
export function findField(acpi: Acpi, end: string): NodeInfo {
  const whole = getFollowingAlias(acpi.namespace, end);
  if (whole?.field) return whole;
  const found = findByEnd(acpi, end);
  const fields = found.filter(({ field }) => field);
  if (fields.length > 1) {
    const paths = fields.slice(0, MAX_SUGGESTIONS).map(({ path }) => path);
    const rest = fields.length > paths.length ? ', ...' : '';
    throw new AmlError(
      'AE_BAD_PARAMETER',
      `${end} is the end of ${fields.length} fields (${paths.join(', ')}${rest}); give more of the path`,
    );
  }
  const node = fields[0] ?? whole ?? found[0];
  if (!node) throw notFound(acpi, end);
  return node;
}

export function notFound(acpi: Acpi, end: string): AmlError {
  const path = canonicalPath(end);
  const problem = end.startsWith('\\') ? 'does not exist' : 'does not exist in any scope';
  return new AmlError('AE_NOT_FOUND', `${end} ${problem}${offer(suggestPaths(acpi, path))}`, { path });
}

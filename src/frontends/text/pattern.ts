import type { NodeInfo } from '../../index.js';

/**
 * `*` and `?` are wildcards, and a pattern without them matches anywhere. One with a dot or a backslash
 * is held against the path, and any other against the name.
 */
export function matcher(pattern = '*'): (node: Pick<NodeInfo, 'name' | 'path'>) => boolean {
  const unpadded = pattern.toUpperCase().replace(/(?<=[A-Z\d])_+(?=\.|$)/g, '');
  const glob = /[*?]/.test(unpadded) ? unpadded : `*${unpadded}*`;
  if (!/[.\\]/.test(glob)) return ({ name }) => matches(glob, name);
  const rooted = /^[\\*]/.test(glob) ? glob : `\\${glob}`;
  return ({ path }) => matches(rooted, path);
}

/** Matches a glob. It backtracks only to the last `*`, so no pattern takes exponential time. */
function matches(glob: string, text: string): boolean {
  let star = -1;
  let retry = 0;
  let next = 0;
  for (let position = 0; position < text.length;) {
    if (glob[next] === '*') [star, retry] = [next++, position];
    else if (glob[next] === '?' || glob[next] === text[position]) [next, position] = [next + 1, position + 1];
    else if (star < 0) return false;
    else [next, position] = [star + 1, ++retry];
  }
  return /^\**$/.test(glob.slice(next));
}

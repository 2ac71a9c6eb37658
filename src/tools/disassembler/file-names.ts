import { AmlError } from '../../core/error.js';
import { printable } from '../../core/text.js';

/** Finds the file that a user means by its path, or by as much of the path's end as tells it from the others. */
export function findFile(files: readonly string[], given: string): string | undefined {
  if (files.includes(given)) return given;
  const isAbsolute = /^(?:[a-z]:)?[\\/]/i.test(given);
  // The current folder is not known here, so an absolute path matches a relative one by its end.
  const [found, ...others] = files.filter(
    (file) => endOf(file).endsWith(endOf(given)) || (isAbsolute && endOf(given).endsWith(endOf(file))),
  );
  if (others.length === 0) return found;
  const choices = [found, ...others].join(' or ');
  throw new AmlError('AE_BAD_PARAMETER', printable(`${given} may mean ${choices}; give more of the path`));
}

/** The slash in front makes only whole names match. */
function endOf(path: string): string {
  return `/${path.replaceAll('\\', '/').replace(/^(?:\.{0,2}\/)+/, '')}`;
}

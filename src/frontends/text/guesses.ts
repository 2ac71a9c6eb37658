import { formatSite } from '../../core/error.js';
import { hex } from '../../core/text.js';
import type { Guess } from '../../index.js';

/** Writes a setting as the flag that keeps it. A path needs no backslash there, so no shell can mangle it. */
export function formatGuess({ kind, path, value, site }: Guess): string {
  return kind === 'setting'
    ? `--preset ${path.slice(1)}=${hex(value)} (assumed for the condition at ${formatSite(site)})`
    : `the device set ${path} to ${hex(value)} (assumed, to end the loop in ${site.path} at ${formatSite(site)})`;
}

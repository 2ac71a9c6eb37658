import { quote } from '../../../core/text.js';
import { DEFAULT_OSI, LINUX_OSI } from '../../../index.js';
import { printWarning, type Output } from '../../text/output.js';
import type { MachineFlags } from './flags.js';

/** The strings that the flags make `_OSI` answer true to. */
export function osiStrings({ osiSet, osi = [], dropOsi = [] }: MachineFlags, out: Output): string[] {
  const base = osiSet === 'linux' ? LINUX_OSI : DEFAULT_OSI;
  const dropped = dropOsi.flatMap((pattern) => {
    const found = matchOsi(base, pattern);
    if (found.length === 0)
      printWarning(out, `--drop-osi ${quote(pattern)} matches none of the default strings`);
    return found;
  });
  return [...base.filter((feature) => !dropped.includes(feature)), ...osi];
}

/** A final `*` matches any ending. */
export function matchOsi(features: Iterable<string>, pattern: string): string[] {
  return [...features].filter((feature) =>
    pattern.endsWith('*') ? feature.startsWith(pattern.slice(0, -1)) : feature === pattern,
  );
}

import { AmlError } from '../../core/error.js';
import { isValidSpace, Space } from '../../core/spaces.js';
import { printable } from '../../core/text.js';
import { isInteger } from './expression.js';

const SHORT_NAMES = {
  memory: Space.SystemMemory,
  io: Space.SystemIO,
  pci: Space.PCI_Config,
  ec: Space.EmbeddedControl,
  cmos: Space.SystemCMOS,
};
const SPACES = Object.entries({ ...SHORT_NAMES, ...Space });

export const SHORT_SPACE_NAMES = Object.keys(SHORT_NAMES).join(', ');
export const SPACE_NAMES: readonly string[] = SPACES.map(([name]) => name);

/** Reads a short name, an ASL keyword or an ID. */
export function parseSpace(text: string): number {
  const named = SPACES.find(([name]) => name.toLowerCase() === text.toLowerCase());
  if (named) return named[1];
  if (isInteger(text) && isValidSpace(Number(text))) return Number(text);
  throw new AmlError(
    'AE_BAD_PARAMETER',
    `"${printable(text)}" is not an address space; give an ID or one of ${SPACE_NAMES.join(', ')}`,
  );
}

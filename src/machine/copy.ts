import { Acpi } from './acpi.js';
import type { CopyOptions } from './options.js';

/**
 * Makes an unbooted copy of `original`, on which code can run without the host noticing. The copy has the tables, the
 * options, the presets, the known state, the `_OSI` strings and the replaced methods, and `bootWith` gives it the mocks
 * that are values. It has none of the host's memory, handlers, listeners or mock functions. The original may be in any
 * state, even stopped in the debugger.
 */
export function copyMachine(original: Acpi, options: CopyOptions = {}): Acpi {
  return new Acpi(Acpi.partsOf(original).copy(options));
}

import { Acpi } from './acpi.js';
import { badArgument } from '../core/arguments.js';

/** Checks the first argument of a public function that takes an `Acpi`. */
export function checkAcpi(acpi: unknown): void {
  if (!(acpi instanceof Acpi)) throw badArgument('the machine', 'an Acpi', acpi);
}

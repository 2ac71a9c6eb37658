import { Acpi } from '../acpi.js';
import { badArgument } from '../core/arguments.js';

/** For the functions that take an instance as their first argument. */
export function checkAcpi(acpi: unknown): void {
  if (!(acpi instanceof Acpi)) throw badArgument('the machine', 'an Acpi', acpi);
}

import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The folder of the sample laptop's tables, which ship with the package. */
export function sampleMachine(): string {
  return dirname(createRequire(import.meta.url).resolve('acpi-aml/sample/dsdt.aml'));
}

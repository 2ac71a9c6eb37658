import { AmlError, type Acpi, type PciAddress } from '../../../index.js';

/**
 * Finds the PCI function of each field's region, by the region's path. The address is resolved only on a
 * region's first access, from `_ADR`, `_SEG`, `_BBN` and the bridges' registers. So this reads a field, and
 * then restores the machine.
 */
export async function locatePciRegions(
  acpi: Acpi,
  fields: readonly { readonly path: string; readonly region: string }[],
  signal: AbortSignal | undefined,
): Promise<Map<string, PciAddress>> {
  const located = new Map<string, PciAddress>();
  if (fields.length === 0) return located;
  const before = acpi.snapshot();
  const stop = acpi.onAccess(({ region, pci }) => {
    if (pci) located.set(region, pci);
  });
  try {
    for (const { path, region } of fields) if (!located.has(region)) await tryRead(acpi, path, signal);
  } finally {
    stop();
    acpi.restore(before);
  }
  return located;
}

/** Reads a field and ignores a failure, because another field of the same region may still be readable. */
async function tryRead(acpi: Acpi, path: string, signal: AbortSignal | undefined): Promise<void> {
  try {
    await acpi.evaluateAsync(path, { signal });
  } catch (error) {
    if (!(error instanceof AmlError) || signal?.aborted) throw error;
  }
}

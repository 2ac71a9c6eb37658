import { mayLoadTables } from '../analysis/load-sites.js';
import { Acpi } from './acpi.js';
import type { BootChange } from './instance.js';

export type { BootChange };

/** Boots installed tables. A change is applied before `initialize` if its object exists by then, and else after it. */
export function bootWith(acpi: Acpi, changes: readonly BootChange[] = [], onLoaded?: () => void): void {
  acpi.loadTables();
  const applyRest = Acpi.partsOf(acpi).applyEarly(changes);
  onLoaded?.();
  acpi.initialize();
  applyRest();
}

/** Boots only until all names are declared. The devices start only where they might load a further table. */
export function bootForNames(acpi: Acpi): void {
  acpi.loadTables();
  const { loaded } = Acpi.partsOf(acpi).kernel.loader;
  if ([...loaded.values()].some(({ source }) => mayLoadTables(source.bytes))) acpi.initialize();
}

/** The same as `bootWith`, in the form that the debugger can stop. */
export async function bootWithAsync(
  acpi: Acpi,
  changes: readonly BootChange[] = [],
  signal?: AbortSignal,
): Promise<void> {
  await acpi.loadTablesAsync({ signal });
  const applyRest = Acpi.partsOf(acpi).applyEarly(changes);
  await acpi.initializeAsync({ signal });
  applyRest();
}

import { mayLoadTables } from '../analysis/load-sites.js';
import { Acpi } from './acpi.js';

/** A mock or a script that is to be in place as early in the boot as its object is. */
export interface BootChange {
  readonly target: string;
  readonly apply: () => unknown;
}

/** Boots installed tables. Each change starts before the devices do, unless only they declare its object. */
export function bootWith(acpi: Acpi, changes: readonly BootChange[] = [], onLoaded?: () => void): void {
  acpi.loadTables();
  const applyRest = applyEarly(acpi, changes);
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
  const applyRest = applyEarly(acpi, changes);
  await acpi.initializeAsync({ signal });
  applyRest();
}

function applyEarly(acpi: Acpi, changes: readonly BootChange[]): () => void {
  const inherited = Acpi.partsOf(acpi).inheritedMocks.map(({ path, value, argumentCount, afterBoot }) => ({
    target: path,
    afterBoot,
    apply: () => acpi.mock(path, value, { argumentCount }),
  }));
  const all: (BootChange & { afterBoot?: boolean })[] = [...inherited, ...changes];
  const early = all.filter(({ target, afterBoot }) => !afterBoot && acpi.namespace.has(target));
  for (const { apply } of early) apply();
  return () => {
    for (const change of all) if (!early.includes(change)) change.apply();
  };
}

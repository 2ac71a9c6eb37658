import { AmlError, unlessAmlError } from '../../../core/error.js';
import { Space } from '../../../core/spaces.js';
import type { Access, RegionHandler } from '../../../events/regions/handler.js';
import type { Acpi } from '../../../machine/acpi.js';

/** A simulator that is told of each access to simulated memory and I/O ports. */
export interface Watcher {
  readonly name: string;
  beforeRead(): void;
  afterWrite(access: Access): void;
}

/**
 * An address space can have only one handler, so all the simulators of an `Acpi` share a `Bus`, which is
 * stored on the `Acpi` under this key.
 */
const BUS = Symbol('APEI simulators');

/** Lets a simulator watch memory and I/O accesses. Returns the function that removes it. */
export function attach(acpi: Acpi, watcher: Watcher): () => void {
  const existing: unknown = Reflect.get(acpi, BUS);
  const bus = existing instanceof Bus ? existing : new Bus(acpi);
  Object.defineProperty(acpi, BUS, { value: bus });
  if ([...bus.watchers].some(({ name }) => name === watcher.name))
    throw new AmlError('AE_ALREADY_EXISTS', `the ${watcher.name} is already simulated`);
  bus.install();
  bus.watchers.add(watcher);
  return () => {
    bus.watchers.delete(watcher);
    if (bus.watchers.size === 0) bus.remove();
  };
}

class Bus {
  readonly watchers = new Set<Watcher>();
  readonly #acpi: Acpi;
  #activations = 0;

  constructor(acpi: Acpi) {
    this.#acpi = acpi;
  }

  install(): void {
    if (this.#isInstalled()) return;
    const { hardware, regions } = this.#acpi;
    const handler: RegionHandler = {
      activate: () => {
        this.#activations++;
      },
      read: (access) => {
        for (const watcher of this.watchers) watcher.beforeRead();
        return hardware.simulated.read(access);
      },
      write: (access) => {
        hardware.simulated.write(access);
        for (const watcher of this.watchers) watcher.afterWrite(access);
      },
    };
    regions.install(Space.SystemMemory, handler, { runReg: false });
    try {
      regions.install(Space.SystemIO, handler, { runReg: false });
    } catch (error) {
      regions.remove(Space.SystemMemory, { runReg: false });
      throw error;
    }
  }

  remove(): void {
    // If this handler is already gone, `regions.remove` would remove the space's default handler.
    if (!this.#isInstalled()) return;
    for (const space of [Space.SystemMemory, Space.SystemIO])
      this.#acpi.regions.remove(space, { runReg: false });
  }

  /**
   * `acpi.restore` changes handlers without telling them, so this opens a port to see whether this handler is
   * the one that gets activated.
   */
  #isInstalled(): boolean {
    const before = this.#activations;
    // Another handler may refuse the port, or there may be none.
    unlessAmlError(() => this.#acpi.hardware.open({ space: Space.SystemIO, address: 0, length: 1 }).close());
    return this.#activations > before;
  }
}

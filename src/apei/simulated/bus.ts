import { AmlError } from '../../core/error.js';
import { Space, type Access, type Acpi, type RegionHandler } from '../../index.js';

/** Firmware that watches plain storage. */
export interface Watcher {
  readonly name: string;
  beforeRead(): void;
  afterWrite(access: Access): void;
}

/** A space takes one handler, so an instance's simulators share theirs. It is kept on the instance. */
const BUS = Symbol('APEI simulators');

/** Puts a simulator behind memory and I/O. Returns the function that removes it. */
export function attach(acpi: Acpi, watcher: Watcher): () => void {
  const existing: unknown = Reflect.get(acpi, BUS);
  const bus = existing instanceof Bus ? existing : new Bus(acpi);
  if ([...bus.watchers].some(({ name }) => name === watcher.name))
    throw new AmlError('AE_ALREADY_EXISTS', `the ${watcher.name} is already simulated`);
  bus.watchers.add(watcher);
  return () => {
    if (bus.watchers.delete(watcher) && bus.watchers.size === 0) bus.remove();
  };
}

class Bus {
  readonly watchers = new Set<Watcher>();

  constructor(private readonly acpi: Acpi) {
    const { simulated } = acpi.hardware;
    const handler: RegionHandler = {
      read: (access) => {
        for (const watcher of this.watchers) watcher.beforeRead();
        return simulated.read(access);
      },
      write: (access) => {
        simulated.write(access);
        for (const watcher of this.watchers) watcher.afterWrite(access);
      },
    };
    acpi.regions.install(Space.SystemMemory, handler, { runReg: false });
    try {
      acpi.regions.install(Space.SystemIO, handler, { runReg: false });
    } catch (error) {
      acpi.regions.remove(Space.SystemMemory, { runReg: false });
      throw error;
    }
    Object.defineProperty(acpi, BUS, { value: this, configurable: true });
  }

  remove(): void {
    Reflect.deleteProperty(this.acpi, BUS);
    for (const space of [Space.SystemMemory, Space.SystemIO])
      this.acpi.regions.remove(space, { runReg: false });
  }
}

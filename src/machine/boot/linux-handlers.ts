// Gives each address space its simulated handler only from the time that Linux has one (the option
// `linuxHandlers`). The order is that of `acpi_init` and `acpi_bus_init` in Linux's drivers/acpi/bus.c.
import { ALL_SPACES, Space } from '../../core/spaces.js';
import { EMBEDDED_CONTROLLER_ID, hasId, isDevice, isPresent } from '../../events/devices.js';
import type { MissingHandler } from '../../events/regions/dispatch.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import type { Kernel } from '../kernel/kernel.js';

/** These have a handler before the first table loads. */
const FROM_THE_START = new Set<number>([
  Space.SystemMemory,
  Space.SystemIO,
  Space.PCI_Config,
  Space.PCC,
  Space.PlatformRtMechanism,
]);
/** The IDs of the devices that bring a space's handler with them. */
export const HANDLER_DEVICES: Readonly<Record<number, readonly string[]>> = {
  [Space.EmbeddedControl]: [EMBEDDED_CONTROLLER_ID],
  // These are the real-time clocks, and the time and alarm device.
  [Space.SystemCMOS]: ['PNP0B00', 'PNP0B01', 'PNP0B02', 'ACPI000E'],
};

const NEVER = { reason: 'Linux has none for this space' };
const NO_CONTROLLER = { reason: 'Linux installs it only for an ECDT, or a PNP0C09 device that is present' };

/** The handlers that Linux lacks while the tables load. */
export function missingAtLoad(): Map<number, MissingHandler> {
  const later = { reason: 'a driver of Linux can install it only after every _INI has run' };
  return new Map(ALL_SPACES.filter((space) => !FROM_THE_START.has(space)).map((space) => [space, later]))
    .set(Space.EmbeddedControl, {
      reason: 'Linux installs it after the tables have loaded, and without an ECDT after every _INI has run',
    })
    .set(Space.SMBus, NEVER)
    .set(Space.PciBarTarget, NEVER);
}

/**
 * Adds the handlers that come after every `_INI`. Which further drivers load is not in the tables, so each space
 * that one of them could serve counts as served.
 */
export function* startDrivers(kernel: Kernel, hasEcdt: boolean): Procedure<void> {
  const { dispatch, registration } = kernel;
  const { missing } = dispatch;
  const [controller] = yield* findPresent(kernel, Space.EmbeddedControl);
  const announce = () => registration.announce(controller?.subtree() ?? [], Space.EmbeddedControl, true);
  if (!hasEcdt && controller) {
    // Without an ECDT, the controller's `_REG` runs before the scan that finds all other devices.
    missing.delete(Space.EmbeddedControl);
    yield* announce();
  }
  const clocks = yield* findPresent(kernel, Space.SystemCMOS);
  for (const [space, absence] of missing) if (absence !== NEVER) missing.delete(space);
  missing.set(Space.SystemCMOS, { reason: 'Linux installs it only below a clock device', except: clocks });
  if (hasEcdt) yield* announce();
  else if (!controller) missing.set(Space.EmbeddedControl, NO_CONTROLLER);
}

function* findPresent({ interpreter }: Kernel, space: number): Procedure<Node[]> {
  const ids = HANDLER_DEVICES[space] ?? [];
  const found = [];
  for (const device of interpreter.namespace.root.subtree(isDevice)) {
    if ((yield* hasId(interpreter, device, ids)) && (yield* isPresent(interpreter, device)))
      found.push(device);
  }
  return found;
}

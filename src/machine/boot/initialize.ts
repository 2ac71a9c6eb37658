import type { Segment } from '../../core/name.js';
import { Space } from '../../core/spaces.js';
import { childNamed, FUNCTIONING, PRESENT, tolerate, tryEvaluate } from '../../events/devices.js';
import { EmbeddedController } from '../../events/embedded-controller.js';
import { concernsReg } from '../../events/regions/registration.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import { immediately, type Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import { Container } from '../../namespace/objects.js';
import { readEcdt, type Ecdt } from '../../tables/layouts/ecdt.js';
import type { Kernel } from '../kernel/kernel.js';
import { startDrivers } from './linux-handlers.js';

/** Initializes the loaded namespace as an operating system does, in the order that Linux uses. */
export function* initialize(kernel: Kernel): Procedure<void> {
  const { interpreter, registration } = kernel;
  const { root } = interpreter.namespace;
  yield* tolerate(interpreter, kernel.interrupts.start(), 'the event registers were not set up');
  const ecdt = yield* tolerate(
    interpreter,
    immediately(() => usableEcdt(kernel)),
    'the ECDT was ignored',
  );
  if (ecdt) kernel.dispatch.missing.delete(Space.EmbeddedControl);
  if (ecdt && kernel.options.earlyEcReg)
    yield* registration.announce(root.subtree(concernsReg), Space.EmbeddedControl);
  yield* tryEvaluate(interpreter, childNamed(root, '_INI'));
  const systemBus = childNamed(root, '_SB');
  yield* tryEvaluate(interpreter, systemBus && childNamed(systemBus, '_INI'));
  yield* registration.announce(root.subtree(concernsReg), Space.PCI_Config);
  const { linuxHandlers } = kernel.options;
  yield* initializeDevices(interpreter, root, linuxHandlers ? leadsToIni : () => true);
  if (linuxHandlers) yield* startDrivers(kernel, ecdt !== undefined);
  kernel.initialized = true;
  yield* kernel.reconnect(root.subtree(concernsReg));
  if (ecdt) yield* tolerate(interpreter, driveController(kernel, ecdt), "the ECDT's GPE is not enabled");
}

export function findEcdt({ tables }: Kernel): Ecdt | undefined {
  const table = tables.find('ECDT');
  return table && readEcdt(tables.copy(table));
}

/** Some firmware ships an ECDT without addresses, which Linux ignores too. */
export function usableEcdt(kernel: Kernel): Ecdt | undefined {
  const ecdt = findEcdt(kernel);
  return ecdt?.control.address && ecdt.data.address ? ecdt : undefined;
}

/** Makes the GPE of the ECDT's controller run its queries. An event that the host handles is left as it is. */
function* driveController({ interpreter, dispatch, interrupts }: Kernel, ecdt: Ecdt): Procedure<void> {
  const line = interrupts.hardware.find(ecdt.gpe);
  if (!line) return;
  const controller = new EmbeddedController(interpreter, dispatch, ecdt);
  line.change({ driver: () => controller.runPendingQueries() });
  if (!line.setup.handler) yield* interrupts.setEnabled(line, true);
}

/** At this stage, ACPICA runs a device's `_STA` only if the device or something below it has an `_INI`. */
function leadsToIni(node: Node): boolean {
  return node.subtree((below) => childNamed(below, '_INI') !== undefined).length > 0;
}

/** An `_INI` may load or unload tables, so each scope is listed again until it has nothing new. */
function* initializeDevices(
  interpreter: Interpreter,
  root: Node,
  isWanted: (node: Node) => boolean,
): Procedure<void> {
  const open = [{ scope: root, waiting: [] as Node[], seen: new Set<Segment>() }];
  for (let level = open.at(-1); level; level = open.at(-1)) {
    if (level.waiting.length === 0) level.waiting = unseenParents(level.scope, level.seen);
    const node = level.waiting.pop();
    if (!node) open.pop();
    else if (node.attached && isWanted(node) && (yield* initializeDevice(interpreter, node)))
      open.push({ scope: node, waiting: [], seen: new Set() });
  }
}

/**
 * Lists, last first, the children that have children of their own and are not yet in `seen`. They are
 * remembered by name, so an `_INI` that reloads its own table cannot cause an endless walk.
 */
function unseenParents(scope: Node, seen: Set<Segment>): Node[] {
  const found: Node[] = [];
  for (let child = scope.lastChild; child; child = child.previous) {
    if (!child.firstChild || seen.has(child.segment)) continue;
    seen.add(child.segment);
    found.push(child);
  }
  return found;
}

/** Runs a device's `_STA` and `_INI`, and returns whether to initialize its children (ACPI 6.5, 6.5.1). */
function* initializeDevice(interpreter: Interpreter, node: Node): Procedure<boolean> {
  const { object } = node;
  if (!(object instanceof Container) || object.type === 'Scope' || object.type === 'PowerResource')
    return true;
  const statusNode = childNamed(node, '_STA');
  const status = statusNode ? yield* tryEvaluate(interpreter, statusNode) : PRESENT;
  if (typeof status !== 'bigint') return true;
  if (status & PRESENT) yield* tryEvaluate(interpreter, childNamed(node, '_INI'));
  return (status & (PRESENT | FUNCTIONING)) !== 0n;
}

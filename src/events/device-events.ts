import { AmlError } from '../core/error.js';
import { hexDigits } from '../core/text.js';
import type { Interpreter } from '../interpreter/interpreter.js';
import type { Procedure } from '../interpreter/threads/procedure.js';
import type { Node } from '../namespace/node.js';
import {
  callWithDeclaredArgs,
  childNamed,
  EMBEDDED_CONTROLLER_ID,
  hasId,
  isDevice,
  isPresent,
  nodeAt,
  pathsOf,
  tryEvaluate,
} from './devices.js';
import { standsForFadt } from './interrupts/gpe-blocks.js';
import type { Interrupts } from './interrupts/interrupts.js';
import { gpeSource, type EventSource } from './interrupts/lines.js';
import { resourceNamedBy, systemLevel } from './power/power-objects.js';

// The events that a device's own objects describe or handle.

/** A device that can wake the machine, from its `_PRW` (ACPI 6.5, 7.3.13). */
export interface WakeDevice {
  readonly path: string;
  readonly gpe: number;
  /** The GPE block device that `gpe` counts within. Without it, the GPE is in the FADT's blocks. */
  readonly block?: string;
  /** The deepest sleep state that it can wake from, which its power resources may limit. */
  readonly deepestState: number;
  readonly powerResources: readonly string[];
}

/** Linux does not let a lid or a sleep button wake the machine from S5. */
const LID_AND_SLEEP_BUTTON = ['PNP0C0D', 'PNP0C0E'];

/** Runs an embedded controller's `_Qxx` (ACPI 6.5, 5.6.4.1). Gives false when there is none. */
export function* runQuery(
  interpreter: Interpreter,
  query: number,
  controller: Node | undefined,
): Procedure<boolean> {
  const name = `_Q${hexDigits(query, 2)}`;
  const devices = controller ? [controller] : yield* activeControllers(interpreter);
  const method = devices.map((device) => childNamed(device, name)).find((node) => node !== undefined);
  if (method) yield* callWithDeclaredArgs(interpreter, method);
  return method !== undefined;
}

/**
 * Lists the embedded controllers that have query methods and are present. If none is present it lists them
 * all, since `_STA` often reads settings that a dump lacks.
 */
function* activeControllers(interpreter: Interpreter): Procedure<Node[]> {
  const controllers: Node[] = [];
  for (const device of interpreter.namespace.root.subtree(isDevice)) {
    const hasQueries = device.children().some(({ name }) => name.startsWith('_Q'));
    if (hasQueries && (yield* hasId(interpreter, device, [EMBEDDED_CONTROLLER_ID]))) controllers.push(device);
  }
  if (controllers.length < 2) return controllers;
  const present: Node[] = [];
  for (const device of controllers) if (yield* isPresent(interpreter, device)) present.push(device);
  return present.length > 0 ? present : controllers;
}

/**
 * Runs the method of a GPIO controller or Generic Event Device for a pin or interrupt (ACPI 6.5, 5.6.5.3 and
 * 5.6.9.3).
 */
export function* runDeviceEvent(interpreter: Interpreter, device: Node, event: number): Procedure<void> {
  const names = event <= 0xff ? ['_E', '_L'].map((prefix) => prefix + hexDigits(event, 2)) : [];
  const method = [...names, '_EVT']
    .map((name) => childNamed(device, name))
    .find((node) => node !== undefined);
  if (!method)
    throw new AmlError('AE_NOT_FOUND', `${device.path} has no ${[...names, '_EVT'].join(' or ')}`, {
      path: device.path,
    });
  yield* callWithDeclaredArgs(interpreter, method, event);
}

/** Evaluates every `_PRW`, and ties each device to its GPE. */
export function* findWakeDevices(interpreter: Interpreter, interrupts: Interrupts): Procedure<WakeDevice[]> {
  const found: WakeDevice[] = [];
  for (const device of interpreter.namespace.root.subtree(isDevice)) {
    const value = yield* tryEvaluate(interpreter, childNamed(device, '_PRW'));
    if (value === undefined) continue;
    const wake = Array.isArray(value) ? yield* decodeWake(interpreter, device, value) : undefined;
    if (!wake) {
      const reason = `${device.path}._PRW is not a package of a GPE, a sleep state and any power resources`;
      interpreter.host.report(
        new AmlError('AE_AML_OPERAND_TYPE', reason, { path: `${device.path}._PRW` }),
        'the device cannot wake the machine',
      );
      continue;
    }
    found.push(wake);
    const line = interrupts.hardware.find(wakeSource(interpreter, wake));
    line?.change({ wakeDevices: [...new Set([...line.wakeDevices, device])] });
  }
  return found;
}

/** The GPE that a `_PRW` names. */
export function wakeSource(interpreter: Interpreter, { gpe, block }: WakeDevice): EventSource {
  const device = block === undefined ? undefined : nodeAt(interpreter, block);
  return gpeSource(gpe, device && standsForFadt(device) ? undefined : block);
}

function* decodeWake(
  interpreter: Interpreter,
  device: Node,
  [event, state, ...rest]: readonly unknown[],
): Procedure<WakeDevice | undefined> {
  const [block, gpe]: readonly unknown[] = Array.isArray(event) ? (event as unknown[]) : [undefined, event];
  const resources = rest.flatMap((element) => resourceNamedBy(interpreter, element) ?? []);
  if (typeof gpe !== 'bigint' || typeof state !== 'bigint' || resources.length < rest.length)
    return undefined;
  const deepest = resources.reduce((level, node) => Math.min(level, systemLevel(node)), Number(state));
  const wake = {
    path: device.path,
    gpe: Number(gpe),
    deepestState: deepest === 5 && (yield* hasId(interpreter, device, LID_AND_SLEEP_BUTTON)) ? 4 : deepest,
    powerResources: resources.map(({ path }) => path),
  };
  if (block === undefined) return wake;
  const [blockPath] = pathsOf(block);
  return blockPath === undefined ? undefined : { ...wake, block: blockPath };
}

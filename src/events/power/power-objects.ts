import { AmlError } from '../../core/error.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import { Container } from '../../namespace/objects.js';
import {
  callWithDeclaredArgs,
  childNamed,
  isDevice,
  nodeAt,
  pathsOf,
  tolerate,
  tryEvaluateInteger,
} from '../devices.js';

// What the tables say of a device's power states (ACPI 6.5, 7.2 and 7.3).

/** From fully on to off. Inside the engine a state is its index here, so a deeper state is greater. */
export const POWER_STATES = ['D0', 'D1', 'D2', 'D3hot', 'D3cold'] as const;
export type PowerState = (typeof POWER_STATES)[number];
export const D0 = 0;
export const D3HOT = 3;
export const D3COLD = 4;

/** The resources of `_PR0` to `_PR3`, each list in the order in which it is turned on. */
export type ResourceLists = readonly (readonly Node[])[];

export function isPowerResource({ object }: Node): boolean {
  return object instanceof Container && object.type === 'PowerResource';
}

/** As in Linux, a device is managed only if something can turn it on. */
export function isPowerManaged(node: Node): boolean {
  return isDevice(node) && (childNamed(node, '_PS0') ?? childNamed(node, '_PR0')) !== undefined;
}

export function resourceOrder({ object }: Node): number {
  return (object instanceof Container ? object.details?.resourceOrder : undefined) ?? 0;
}

/** The deepest sleep state in which a resource can stay on. */
export function systemLevel({ object }: Node): number {
  return (object instanceof Container ? object.details?.systemLevel : undefined) ?? 0;
}

export function inResourceOrder(resources: readonly Node[]): Node[] {
  return [...new Set(resources)].sort((a, b) => resourceOrder(a) - resourceOrder(b));
}

/** As in Linux, a list that cannot be read counts as empty, and the device is still managed. */
export function* readResourceLists(interpreter: Interpreter, device: Node): Procedure<ResourceLists> {
  const lists: Node[][] = [];
  for (let state = D0; state <= D3HOT; state++) {
    const node = childNamed(device, `_PR${state}`);
    const list =
      node && (yield* tolerate(interpreter, readResourceList(interpreter, node), 'the list is ignored'));
    lists.push(list ?? []);
  }
  return lists;
}

function* readResourceList(interpreter: Interpreter, node: Node): Procedure<Node[]> {
  const fail = (reason: string) =>
    new AmlError('AE_AML_OPERAND_TYPE', `${node.path} ${reason}`, { path: node.path });
  // Firmware often returns nothing from these methods when the device has no resources on this model.
  const value = (yield* callWithDeclaredArgs(interpreter, node)) ?? [];
  if (!Array.isArray(value)) throw fail('is not a package of power resources');
  const resources = value.flatMap((element, index) => {
    if (element === null) return [];
    const resource = resourceNamedBy(interpreter, element);
    if (resource) return [resource];
    throw fail(`names no power resource in element ${index}`);
  });
  return inResourceOrder(resources);
}

export function resourceNamedBy(interpreter: Interpreter, element: unknown): Node | undefined {
  return pathsOf(element)
    .flatMap((path) => nodeAt(interpreter, path) ?? [])
    .find(isPowerResource);
}

/** Linux switches no resource unless `_PR0` lists one, since some firmware has a `_PR3` only to signal D3cold. */
export function resourcesFor(lists: ResourceLists, state: number): readonly Node[] {
  return lists[D0]?.length ? (lists[state] ?? []) : [];
}

/** What a resource's `_STA` says, if it gives an answer. */
export function* isOn(interpreter: Interpreter, resource: Node): Procedure<boolean | undefined> {
  const status = yield* tryEvaluateInteger(interpreter, childNamed(resource, '_STA'));
  return status === undefined ? undefined : (status & 1n) === 1n;
}

/** Every device has D0 and D3hot. It has D3cold if D3hot still needs resources, which can then be cut. */
export function supportedStates(device: Node, lists: ResourceLists): number[] {
  const between = [1, 2].filter((state) => lists[state]?.length || childNamed(device, `_PS${state}`));
  return [D0, ...between, D3HOT, ...(resourcesFor(lists, D3HOT).length > 0 ? [D3COLD] : [])];
}

/** What `_PSC` says, if the device has one that gives a state. */
export function* readReportedState(interpreter: Interpreter, device: Node): Procedure<number | undefined> {
  const state = yield* tryEvaluateInteger(interpreter, childNamed(device, '_PSC'));
  return state === undefined || state > D3HOT ? undefined : Number(state);
}

/**
 * Asks the firmware for a device's state. It is the shallowest whose resources are all on, unless `_PSC` gives
 * a deeper one. A device that tells nothing counts as on.
 */
export function* readState(interpreter: Interpreter, device: Node, lists: ResourceLists): Procedure<number> {
  const inferred = yield* inferState(interpreter, lists);
  return Math.max(inferred, (yield* readReportedState(interpreter, device)) ?? D0);
}

function* inferState(interpreter: Interpreter, lists: ResourceLists): Procedure<number> {
  if (!lists[D0]?.length) return D0;
  const off = new Set<Node>();
  for (const resource of new Set(lists.flat()))
    if ((yield* isOn(interpreter, resource)) === false) off.add(resource);
  const state = lists.findIndex((list) => list.length > 0 && !list.some((resource) => off.has(resource)));
  if (state >= 0) return state;
  return lists[D3HOT]?.length ? D3COLD : D3HOT;
}

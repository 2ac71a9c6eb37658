import { AmlError } from '../../core/error.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import { until, type Procedure } from '../../interpreter/threads/procedure.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { Node } from '../../namespace/node.js';
import { callWithDeclaredArgs, childNamed, isPresent, tolerate, tryEvaluate } from '../devices.js';
import {
  D0,
  D3COLD,
  D3HOT,
  inResourceOrder,
  isOn,
  isPowerManaged,
  isPowerResource,
  POWER_STATES,
  readReportedState,
  readResourceLists,
  readState,
  resourcesFor,
  supportedStates,
  type ResourceLists,
} from './power-objects.js';

/** What the operating system knows of one device. It is replaced, never edited, so snapshots can share it. */
export interface ManagedDevice {
  readonly node: Node;
  readonly lists: ResourceLists;
  /** It is unknown after a transition that failed halfway. */
  readonly state: number | undefined;
  /** The resources on which it holds a reference. */
  readonly held: readonly Node[];
}

/** Moves devices between power states, and keeps a resource on while any device needs it (ACPI 6.5, 7.2). */
export class DevicePower {
  private devices = new Map<Node, ManagedDevice>();
  /** The devices that `survey` has looked at, including those that it left out. */
  private surveyed = new Set<Node>();
  /** The resources that each device holds so that it can wake the machine. */
  private waking = new Map<Node, readonly Node[]>();
  private turn: { readonly holder: Thread | undefined } | undefined = undefined;

  constructor(private readonly interpreter: Interpreter) {}

  list(): Procedure<ManagedDevice[]> {
    return this.inTurn(this.survey());
  }

  get(device: Node): Procedure<ManagedDevice> {
    return this.inTurn(this.manage(device));
  }

  set(device: Node, state: number): Procedure<ManagedDevice> {
    return this.inTurn(this.change(device, state));
  }

  /** Keeps `resources` on for a device that may wake the machine. An empty list lets them go. */
  holdForWake(device: Node, resources: readonly Node[]): Procedure<void> {
    return this.inTurn(this.setWakeResources(device, resources));
  }

  /** Lets a wake device's resources go. Linux does this in ascending order, and goes on when one fails. */
  *releaseWake(device: Node): Procedure<void> {
    for (const resource of this.waking.get(device) ?? []) {
      const rest = (this.waking.get(device) ?? []).filter((node) => node !== resource);
      yield* tolerate(this.interpreter, this.holdForWake(device, rest), `${resource.path} stays on`);
    }
  }

  /** Firmware may switch resources during a sleep. This turns on those that have users, and then the others off. */
  resume(): Procedure<void> {
    return this.inTurn(this.matchUsers());
  }

  /** Lists a device for each reference on `resource`. One may hold it both for its state and to wake. */
  usersOf(resource: Node): Node[] {
    const holders = [...this.attached().map(({ node, held }) => [node, held] as const), ...this.waking];
    return holders.flatMap(([node, held]) => (node.attached && held.includes(resource) ? [node] : []));
  }

  save(): () => void {
    const [devices, surveyed, waking] = [new Map(this.devices), new Set(this.surveyed), new Map(this.waking)];
    return () => {
      this.devices = new Map(devices);
      this.surveyed = new Set(surveyed);
      this.waking = new Map(waking);
    };
  }

  private attached(): ManagedDevice[] {
    return [...this.devices.values()].filter(({ node }) => node.attached);
  }

  /** Calls take turns, since one that waits in `_ON` has not yet counted its reference. */
  private *inTurn<T>(procedure: Procedure<T>): Procedure<T> {
    while (this.turn) {
      yield* until({
        what: 'another change of power state',
        deadline: Infinity,
        ready: () => !this.turn,
        holder: () => this.turn?.holder,
      });
    }
    this.turn = { holder: this.interpreter.scheduler.current };
    try {
      return yield* procedure;
    } finally {
      this.turn = undefined;
    }
  }

  /** Finds the state of each present device that is new, since any of them may be using a shared resource. */
  private *survey(): Procedure<ManagedDevice[]> {
    const { interpreter } = this;
    for (const node of interpreter.namespace.root.subtree(isPowerManaged)) {
      if (this.surveyed.has(node)) continue;
      if (yield* isPresent(interpreter, node))
        yield* tolerate(interpreter, this.adopt(node), `the power of ${node.path} is not managed`);
      this.surveyed.add(node);
    }
    return this.attached();
  }

  private *adopt(node: Node): Procedure<ManagedDevice> {
    const lists = yield* readResourceLists(this.interpreter, node);
    const state = yield* readState(this.interpreter, node, lists);
    return this.update({ node, lists, state, held: resourcesFor(lists, state) });
  }

  /** A device that is asked for by name is managed even if absent, as `_STA` may read what a dump lacks. */
  private *manage(node: Node): Procedure<ManagedDevice> {
    if (!isPowerManaged(node)) throw refusal('AE_SUPPORT', node, 'is not a device with _PS0 or _PR0');
    yield* this.survey();
    return this.devices.get(node) ?? (yield* this.adopt(node));
  }

  private *change(node: Node, wanted: number): Procedure<ManagedDevice> {
    const device = yield* this.manage(node);
    const states = supportedStates(node, device.lists);
    const target = wanted === D3COLD && !states.includes(D3COLD) ? D3HOT : wanted;
    if (!states.includes(target))
      throw refusal('AE_SUPPORT', node, `has no ${nameOf(target)}, only ${states.map(nameOf).join(', ')}`);
    if (target === device.state) {
      // The firmware may have turned the device off by itself.
      if (target !== D0 || !(yield* readReportedState(this.interpreter, node))) return device;
    }
    this.checkTransition(device, target, wanted);

    // A device is prepared before it loses power, and has power before it is set up (ACPI 6.5, 7.3).
    if (target !== D0 && (device.state ?? D0) < D3HOT) yield* this.run(node, `_PS${Math.min(target, D3HOT)}`);
    const needed = resourcesFor(device.lists, target);
    const changing = this.update({ ...device, state: undefined });
    yield* this.exchange(device.held, needed, (held) => this.update({ ...changing, held }));
    if (target === D0) yield* this.run(node, '_PS0');
    return this.update({ ...device, state: target, held: needed });
  }

  private checkTransition({ node, state }: ManagedDevice, target: number, wanted: number): void {
    if (state !== undefined && target !== D0 && target < state)
      throw refusal(
        'AE_BAD_PARAMETER',
        node,
        `can go from ${nameOf(state)} to ${nameOf(target)} only through D0`,
      );
    let above = node.parent;
    while (above && !this.devices.has(above)) above = above.parent;
    const parent = above && this.devices.get(above);
    if (parent?.state === undefined || wanted >= parent.state) return;
    const reason = `cannot enter ${nameOf(wanted)} while ${parent.node.path} is in ${nameOf(parent.state)}`;
    throw refusal('AE_BAD_PARAMETER', node, reason);
  }

  private *setWakeResources(device: Node, needed: readonly Node[]): Procedure<void> {
    const held = this.waking.get(device) ?? [];
    yield* this.exchange(held, inResourceOrder(needed), (now) => this.waking.set(device, now));
  }

  private *matchUsers(): Procedure<void> {
    const { interpreter } = this;
    const unused: Node[] = [];
    for (const resource of inResourceOrder(interpreter.namespace.root.subtree(isPowerResource))) {
      const on = yield* isOn(interpreter, resource);
      const used = this.usersOf(resource).length > 0;
      if (used && on === false) yield* tryEvaluate(interpreter, childNamed(resource, '_ON'));
      if (!used && on) unused.unshift(resource);
    }
    for (const resource of unused) yield* tryEvaluate(interpreter, childNamed(resource, '_OFF'));
  }

  /**
   * Takes the new references before it drops the old, so that a resource of both lists stays on. Each step is
   * recorded at once, which keeps the counts true if a later one fails.
   */
  private *exchange(
    before: readonly Node[],
    needed: readonly Node[],
    record: (held: readonly Node[]) => unknown,
  ): Procedure<void> {
    let held = before;
    for (const resource of needed.filter((node) => !before.includes(node))) {
      if (this.usersOf(resource).length === 0) yield* this.run(resource, '_ON');
      record((held = [...held, resource]));
    }
    for (const resource of inResourceOrder(before.filter((node) => !needed.includes(node))).reverse()) {
      if (this.usersOf(resource).length === 1) yield* this.run(resource, '_OFF');
      record((held = held.filter((node) => node !== resource)));
    }
  }

  private *run(scope: Node, name: string): Procedure<void> {
    const method = childNamed(scope, name);
    if (method) yield* callWithDeclaredArgs(this.interpreter, method);
  }

  private update(device: ManagedDevice): ManagedDevice {
    this.devices.set(device.node, device);
    return device;
  }
}

function nameOf(state: number): string {
  return POWER_STATES[state] ?? 'an unknown state';
}

function refusal(code: 'AE_SUPPORT' | 'AE_BAD_PARAMETER', { path }: Node, reason: string): AmlError {
  return new AmlError(code, `${path} ${reason}`, { path });
}

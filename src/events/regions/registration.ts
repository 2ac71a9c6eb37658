import { AmlError } from '../../core/error.js';
import { Space, spaceName } from '../../core/spaces.js';
import { COST } from '../../interpreter/costs.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import { Region } from '../../namespace/objects.js';
import { childNamed, EMBEDDED_CONTROLLER_ID, hasId, isDevice, tryEvaluate } from '../devices.js';
import type { Provider } from './channels.js';
import type { RegionDispatch } from './dispatch.js';

/** The address space ID that ACPICA passes to `_REG` for a `DataTableRegion`. */
const DATA_TABLE_SPACE = 0x7e;

/** What `_REG` is run for: a region, or a device that serves a space but declares no region in it. */
interface RegTarget {
  readonly node: Node;
  readonly space: number;
  /** The scope that holds the `_REG`. */
  readonly scope: Node;
}

/** Installs and removes handlers, and tells the firmware of that through `_REG` (ACPI 6.5, 6.5.4). */
export class Registration {
  /** The regions and devices whose `_REG` was last told that a handler is connected. */
  private announced = new Map<Node, RegTarget>();

  constructor(
    private readonly interpreter: Interpreter,
    private readonly dispatch: RegionDispatch,
  ) {}

  *install(space: number, scope: Node, provider: Provider, announce: boolean): Procedure<void> {
    const { installed } = this.dispatch;
    this.checkVacant(space, scope);
    yield* this.detach(space, scope);
    // Other threads may have changed the handlers while a `_REG` waited.
    this.checkVacant(space, scope);
    installed.set(scope, new Map(installed.get(scope)).set(space, provider));
    if (announce) yield* this.announce(scope.subtree(), space);
  }

  /** Removes the handler at `scope`. If the root has no installed handler, the space's default is removed. */
  *remove(space: number, scope: Node, announce: boolean): Procedure<void> {
    const { installed, defaults } = this.dispatch;
    const isDefault = !scope.parent && !installed.get(scope)?.has(space);
    const providers = () => (isDefault ? defaults : installed.get(scope));
    if (!providers()?.has(space)) throw noHandlerAt(space, scope);
    yield* this.detach(space, scope);
    if (!providers()?.delete(space)) throw noHandlerAt(space, scope);
    if (announce) yield* this.announce(scope.subtree(), space);
  }

  /**
   * Runs `_REG` for each of `nodes` that has a handler and has not been told so, in order of address space.
   * `only` limits this to one space. `requested` is true when the host called `runReg` itself.
   */
  *announce(nodes: readonly Node[], only?: number, requested = false): Procedure<void> {
    const targets = yield* this.findTargets(nodes, only, requested);
    for (const target of targets.sort((a, b) => a.space - b.space)) {
      const { node, space } = target;
      if (!node.attached || this.announced.has(node) || !this.dispatch.serves(node, space)) continue;
      this.announced.set(node, target);
      yield* this.runReg(target, 1);
    }
  }

  /** Runs `_REG` for a region that a method declares. ACPICA does so in every space, even SystemMemory. */
  announceTemporary({ node, space, tableIndex }: Region): Procedure<void> | undefined {
    const scope = node.parent;
    if (!scope || !childNamed(scope, '_REG')) return undefined;
    this.interpreter.meter.charge(COST.handlerSearch(node.depth));
    if (!this.dispatch.serves(node, space)) return undefined;
    return this.runReg({ node, space: tableIndex === undefined ? space : DATA_TABLE_SPACE, scope }, 1);
  }

  *withdraw(matches: (target: RegTarget) => boolean): Procedure<void> {
    for (const { node } of this.announced.values())
      this.interpreter.meter.charge(COST.regWithdrawal(node.depth));
    for (const target of [...this.announced.values()].filter(matches)) {
      if (this.announced.delete(target.node)) yield* this.runReg(target, 0);
    }
  }

  save(): () => void {
    const announced = new Map(this.announced);
    return () => {
      this.announced = new Map(announced);
    };
  }

  forget(node: Node): void {
    if (this.announced.size > 0) this.announced.delete(node);
    if (this.dispatch.installed.size > 0) this.dispatch.installed.delete(node);
  }

  private checkVacant(space: number, scope: Node): void {
    if (!this.dispatch.installed.get(scope)?.has(space)) return;
    throw new AmlError('AE_ALREADY_EXISTS', `${scope.path} already has a ${spaceName(space)} handler`, {
      path: scope.path,
    });
  }

  /** Disconnects the regions whose handler changes when one is installed or removed at `scope`. */
  private *detach(space: number, scope: Node): Procedure<void> {
    const concerned = (node: Node) => {
      let above: Node | undefined = node;
      while (above && above !== scope && !this.dispatch.installed.get(above)?.has(space))
        above = above.parent;
      return above === scope;
    };
    yield* this.withdraw((target) => target.space === space && concerned(target.node));
    for (const region of [...this.dispatch.active]) {
      if (region.space === space && concerned(region.node)) this.dispatch.disconnect(region);
    }
  }

  private *findTargets(
    nodes: readonly Node[],
    only: number | undefined,
    requested: boolean,
  ): Procedure<RegTarget[]> {
    const targets: RegTarget[] = [];
    for (const node of nodes) {
      this.interpreter.meter.charge(COST.regCandidate(node.depth));
      const { object, parent } = node;
      if (object instanceof Region) {
        const { space } = object;
        // SystemMemory and SystemIO are always available, so they need no `_REG` (ACPI 6.5, 6.5.4).
        const wanted = space !== Space.SystemMemory && space !== Space.SystemIO && (only ?? space) === space;
        if (wanted && parent && childNamed(parent, '_REG')) targets.push({ node, space, scope: parent });
      } else if (isDevice(node) && childNamed(node, '_REG')) {
        const space = yield* this.spaceWithoutRegion(node, only, requested);
        if (space !== undefined) targets.push({ node, space, scope: node });
      }
    }
    return targets;
  }

  /**
   * Some embedded and GPIO controllers expect `_REG` although their regions are elsewhere. They get it
   * for the host's own handler, or on request. A plain boot leaves them out, as ACPICA and uACPI do.
   */
  private *spaceWithoutRegion(
    device: Node,
    only: number | undefined,
    requested: boolean,
  ): Procedure<number | undefined> {
    for (const space of [Space.GeneralPurposeIO, Space.EmbeddedControl]) {
      const wanted =
        (only ?? space) === space &&
        (requested || this.dispatch.providerFor(device, space)?.simulated === false);
      if (
        !wanted ||
        device.children().some(({ object }) => object instanceof Region && object.space === space)
      )
        continue;
      if (this.dispatch.installed.get(device)?.has(space)) return space;
      if (space === Space.GeneralPurposeIO) {
        if (childNamed(device, '_AEI')) return space;
      } else if (yield* hasId(this.interpreter, device, [EMBEDDED_CONTROLLER_ID])) {
        return space;
      }
    }
    return undefined;
  }

  private *runReg({ scope, space }: RegTarget, connected: 0 | 1): Procedure<void> {
    yield* tryEvaluate(this.interpreter, childNamed(scope, '_REG'), space, connected);
  }
}

/** Whether `_REG` may have to run for the node. Few nodes qualify, so filtering them first speeds up a boot. */
export function concernsReg(node: Node): boolean {
  return node.object instanceof Region || isDevice(node);
}

function noHandlerAt(space: number, scope: Node): AmlError {
  return new AmlError('AE_NOT_EXIST', `${scope.path} has no ${spaceName(space)} handler`, {
    path: scope.path,
  });
}

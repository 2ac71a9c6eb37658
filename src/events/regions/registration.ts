import { AmlError } from '../../core/error.js';
import { Space, spaceName } from '../../hardware/spaces.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import { Region } from '../../namespace/objects.js';
import { ask, childNamed, EMBEDDED_CONTROLLER_ID, hasId, isDevice } from '../devices.js';
import type { Provider } from './channels.js';
import type { RegionDispatch } from './dispatch.js';

/** The space that ACPICA tells `_REG` for a `DataTableRegion`. */
const DATA_TABLE_SPACE = 0x7e;

/** What `_REG` is run for: a region, or a device that serves a space but declares no region in it. */
interface Subject {
  readonly node: Node;
  readonly space: number;
  /** The scope that holds the `_REG`. */
  readonly scope: Node;
}

/** Installs and removes handlers, and tells the firmware of that through `_REG` (ACPI 6.5, 6.5.4). */
export class Registration {
  /** Those whose `_REG` was last told that a handler is there. */
  private announced = new Map<Node, Subject>();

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

  /** At the root, with no handler installed, it removes the default. */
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
   * Runs `_REG` for those among `nodes` that have a handler, and have not been told. By ascending space.
   * `requested` says that the host asked for just this step.
   */
  *announce(nodes: readonly Node[], only?: number, requested = false): Procedure<void> {
    const subjects = yield* this.subjects(nodes, only, requested);
    for (const subject of subjects.sort((a, b) => a.space - b.space)) {
      const { node, space } = subject;
      if (!node.attached || this.announced.has(node) || !this.dispatch.providerFor(node, space)) continue;
      this.announced.set(node, subject);
      yield* this.runReg(subject, 1);
    }
  }

  /** ACPICA announces a method's region in any space, memory too. Hardly any has a `_REG` beside it. */
  announceTemporary({ node, space, tableIndex }: Region): Procedure<void> | undefined {
    const scope = node.parent;
    if (!scope || !childNamed(scope, '_REG')) return undefined;
    this.interpreter.charge(node.depth);
    if (!this.dispatch.providerFor(node, space)) return undefined;
    return this.runReg({ node, space: tableIndex === undefined ? space : DATA_TABLE_SPACE, scope }, 1);
  }

  *withdraw(matches: (subject: Subject) => boolean): Procedure<void> {
    for (const { node } of this.announced.values()) this.interpreter.charge(1 + node.depth);
    for (const subject of [...this.announced.values()].filter(matches)) {
      if (this.announced.delete(subject.node)) yield* this.runReg(subject, 0);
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
    throw new AmlError('AE_ALREADY_EXISTS', `${scope.path} already has a ${spaceName(space)} handler`);
  }

  /** Takes the regions that a change at `scope` concerns from their present handler. */
  private *detach(space: number, scope: Node): Procedure<void> {
    const concerned = (node: Node) => {
      let above: Node | undefined = node;
      while (above && above !== scope && !this.dispatch.installed.get(above)?.has(space))
        above = above.parent;
      return above === scope;
    };
    yield* this.withdraw((subject) => subject.space === space && concerned(subject.node));
    for (const region of [...this.dispatch.active]) {
      if (region.space === space && concerned(region.node)) this.dispatch.disconnect(region);
    }
  }

  private *subjects(
    nodes: readonly Node[],
    only: number | undefined,
    requested: boolean,
  ): Procedure<Subject[]> {
    const subjects: Subject[] = [];
    for (const node of nodes) {
      this.interpreter.charge(4 + node.depth);
      const { object, parent } = node;
      if (object instanceof Region) {
        const { space } = object;
        // Memory and I/O are always there.
        const wanted = space !== Space.SystemMemory && space !== Space.SystemIO && (only ?? space) === space;
        if (wanted && parent && childNamed(parent, '_REG')) subjects.push({ node, space, scope: parent });
      } else if (isDevice(node) && childNamed(node, '_REG')) {
        const space = yield* this.spaceWithoutRegion(node, only, requested);
        if (space !== undefined) subjects.push({ node, space, scope: node });
      }
    }
    return subjects;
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

  private *runReg({ scope, space }: Subject, connected: 0 | 1): Procedure<void> {
    yield* ask(this.interpreter, childNamed(scope, '_REG'), space, connected);
  }
}

/** Whether `announce` has any use for the node. Few are regions or devices, so a boot lists only those. */
export function concernsReg(node: Node): boolean {
  return node.object instanceof Region || isDevice(node);
}

function noHandlerAt(space: number, scope: Node): AmlError {
  return new AmlError('AE_NOT_EXIST', `${scope.path} has no ${spaceName(space)} handler`);
}

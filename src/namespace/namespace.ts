import { AmlError } from '../core/error.js';
import { formatName, formatSegment, parseHostPath, type NamePath, type Segment } from '../core/name.js';
import { childOf } from '../core/paths.js';
import { Node, type Owner } from './node.js';
import { Alias, Container } from './objects.js';

const EPOCH_BITS = 10;
export const EPOCH_COUNT = 1 << EPOCH_BITS;
/** A search through this many scopes or fewer costs no extra steps. */
const SHORT_SEARCH = 8;

/** The tree of names, and the rules for finding one (ACPI 6.5, 5.3). */
export class Namespace {
  readonly root: Node;
  /** Owns the predefined objects, and those that the host adds. */
  readonly system: Owner = { nodes: [], table: undefined, closed: false };
  /**
   * Counters that invalidate cached lookups. A name's last segment hashes to one of them, which is
   * incremented when a node with such a name is added or removed. A method's temporary objects thus
   * invalidate few lookups.
   */
  readonly epochs = new Int32Array(EPOCH_COUNT);
  /** Identifies the present set of nodes, apart from the temporary objects of methods. */
  version = 0;
  private changes = 0;

  constructor(
    /** The meter is charged for work that grows with the size of the tree. */
    private readonly meter?: { spend(steps: number): void },
    private readonly onRemove?: (node: Node) => void,
  ) {
    this.root = new Node(0, undefined, this.system);
    this.root.object = new Container(this.root, 'Scope');
  }

  /** Finds a name, following aliases. A single segment is also searched for in each enclosing scope. */
  find(scope: Node, name: NamePath): Node | undefined {
    this.chargeSearch(scope, name);
    return targetOf(this.findDeclared(scope, name));
  }

  /** Like `find`, but gives an alias itself. */
  findDeclared(scope: Node, name: NamePath): Node | undefined {
    const { segments } = name;
    if (segments.length !== 1 || name.absolute || name.parents > 0)
      return this.descend(scope, name, segments.length);
    const segment = segments[0] ?? 0;
    for (let above: Node | undefined = scope; above; above = above.parent) {
      const node = above.child(segment);
      if (node) return node;
    }
    return undefined;
  }

  get(scope: Node, name: NamePath): Node {
    const node = this.find(scope, name);
    if (!node) throw notFound(scope, name);
    return node;
  }

  /** Finds a path that the host wrote: from the root, in any letter case, padded or not. */
  lookUp(path: unknown): Node | undefined {
    return targetOf(this.findDeclared(this.root, parseHostPath(path)));
  }

  resolve(path: unknown): Node {
    const node = this.lookUp(path);
    if (!node) throw notFound(this.root, parseHostPath(path));
    return node;
  }

  /** Adds a node. The caller gives it its object. */
  declare(scope: Node, name: NamePath, owner: Owner): Node {
    const segment = name.segments[name.segments.length - 1];
    if (segment === undefined) {
      throw new AmlError(
        'AE_AML_BAD_NAME',
        `"${formatName(name)}" cannot be declared: it has no name segment`,
      );
    }
    if (name.parents > 0 || name.segments.length > 1) this.chargeSearch(scope, name);
    const named = this.descend(scope, name, name.segments.length - 1);
    const parent = named && followAlias(named);
    if (!parent?.attached) {
      const reason = `${describeName(scope, name)} cannot be declared: its scope does not exist`;
      const outer = { ...name, segments: name.segments.slice(0, -1) };
      throw new AmlError('AE_NOT_FOUND', reason, { path: describeName(scope, outer) });
    }
    return this.add(parent, segment, owner);
  }

  add(parent: Node, segment: Segment, owner: Owner): Node {
    if (owner.closed) throw new AmlError('AE_NOT_EXIST', `${owner.table ?? 'the table'} has been unloaded`);
    const existing = parent.child(segment);
    if (existing) {
      const origin = existing.owner.table === undefined ? '' : `, declared in ${existing.owner.table}`;
      throw new AmlError('AE_ALREADY_EXISTS', `${existing.path} already exists${origin}`, {
        path: existing.path,
      });
    }
    const node = new Node(segment, parent, owner);
    parent.append(node);
    owner.nodes.push(node);
    if (!owner.temporary) this.version = ++this.changes;
    this.touch(epochSlot(segment));
    return node;
  }

  /** Removes an owner's nodes, and with them whatever others declared inside those. */
  release(owner: Owner): void {
    for (let node = owner.nodes.pop(); node; node = owner.nodes.pop()) this.remove(node);
  }

  remove(node: Node): void {
    if (!node.attached) return;
    if (!node.firstChild) return this.removeLeaf(node);
    for (const below of node.subtree().reverse()) this.removeLeaf(below);
  }

  /** Invalidates every cached lookup. */
  touchAll(): void {
    this.meter?.spend(this.epochs.length >> 3);
    for (let slot = 0; slot < this.epochs.length; slot++) this.touch(slot);
  }

  private removeLeaf(node: Node): void {
    node.parent?.detach(node);
    if (!node.owner.temporary) this.version = ++this.changes;
    // A cached path may lead through this alias to any name below its target.
    if (node.object instanceof Alias && node.object.target.firstChild) this.touchAll();
    else this.touch(epochSlot(node.segment));
    this.onRemove?.(node);
  }

  private chargeSearch({ depth }: Node, { absolute, segments }: NamePath): void {
    const scopes = (absolute ? 0 : depth) + segments.length;
    if (scopes > SHORT_SEARCH) this.meter?.spend(scopes);
  }

  private touch(slot: number): void {
    this.epochs[slot] = (this.epochs[slot] ?? 0) + 1;
  }

  private descend(scope: Node, name: NamePath, count: number): Node | undefined {
    let node: Node | undefined = name.absolute ? this.root : scope;
    for (let i = 0; node && i < name.parents; i++) node = node.parent;
    for (let i = 0; node && i < count; i++) node = followAlias(node).child(name.segments[i] ?? 0);
    return node;
  }
}

export function epochSlot(segment: Segment): number {
  return Math.imul(segment, 0x9e3779b1) >>> (32 - EPOCH_BITS);
}

/** An alias is resolved when it is declared, so there are no chains and no loops. */
export function followAlias(node: Node): Node {
  return node.object instanceof Alias ? node.object.target : node;
}

function targetOf(declared: Node | undefined): Node | undefined {
  const node = declared && followAlias(declared);
  return node === declared || node?.attached ? node : undefined;
}

export function notFound(scope: Node, name: NamePath): AmlError {
  const searched = !name.absolute && name.parents === 0 && name.segments.length === 1 && scope.parent;
  const reason = searched
    ? `${formatName(name)} does not exist in ${scope.path} or any scope above it`
    : `${describeName(scope, name)} does not exist`;
  return new AmlError('AE_NOT_FOUND', reason, { path: describeName(scope, name) });
}

/** The absolute path that `name` spells from `scope`. */
export function describeName(scope: Node, name: NamePath): string {
  let base: Node | undefined = scope;
  for (let i = 0; base && i < name.parents; i++) base = base.parent;
  if (name.absolute || !base) return formatName(name);
  return name.segments.map(formatSegment).reduce(childOf, base.path);
}

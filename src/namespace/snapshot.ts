import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  ElementReference,
  NamedElement,
  NodeReference,
  TableHandle,
  VariableReference,
  type Value,
} from './data.js';
import type { Namespace } from './namespace.js';
import type { Node, Owner } from './node.js';
import { AmlEvent, BufferField, FieldUnit, Region, type FieldOverride } from './objects.js';

type SavedContent = Value | NamedElement | undefined;

/**
 * A saved copy of the tree and of its objects' contents. Restoring writes the contents back into the same
 * objects, so decoded code stays valid, and running code need not track its changes.
 */
export class NamespaceSnapshot {
  private readonly version: number;
  private readonly nodes: readonly Node[];
  private readonly objects: readonly Value[];
  private readonly retyped: ReadonlySet<Node>;
  /** `nodes` as a set, which is made only if the tree has changed. */
  private known: ReadonlySet<Node> | undefined = undefined;
  private readonly owners: readonly (readonly [Owner, readonly Node[]])[];
  private readonly strings: { readonly string: AmlString; readonly text: string }[] = [];
  private readonly buffers: { readonly buffer: AmlBuffer; readonly bytes: Uint8Array }[] = [];
  private readonly lists: { readonly list: SavedContent[]; readonly items: readonly SavedContent[] }[] = [];
  private readonly fields: FieldUnit[] = [];
  private readonly overrides: (FieldOverride | undefined)[] = [];
  /** Functions that restore the rarer kinds of state, which have no list of their own. */
  private readonly others: (() => void)[] = [];

  /** `hidden` holds the objects that mocks have replaced. They are saved too, since they may come back. */
  constructor(
    private readonly namespace: Namespace,
    hidden: readonly Value[],
  ) {
    this.version = namespace.version;
    this.nodes = namespace.root.subtree();
    this.objects = this.nodes.map((node) => node.object);
    this.retyped = new Set(this.nodes.filter((node) => node.retyped));
    this.owners = [...new Set(this.nodes.map((node) => node.owner))].map((owner) => [
      owner,
      owner.nodes.slice(),
    ]);
    const reached = new Set<SavedContent>(this.objects.concat(hidden));
    // A `Set` iterator also visits the items that are added during the loop.
    for (const item of reached) for (const part of this.save(item)) reached.add(part);
  }

  restore(): void {
    if (this.namespace.version !== this.version) this.restoreTree();
    const { nodes, objects, fields, overrides } = this;
    for (let i = 0; i < nodes.length; i++) {
      const node = nodes[i];
      if (!node || node.object === objects[i]) continue;
      node.object = objects[i] ?? 0;
      node.retyped = this.retyped.has(node);
    }
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      if (field && field.override !== overrides[i]) field.override = overrides[i];
    }
    for (const { string, text } of this.strings) string.text = text;
    for (const { buffer, bytes } of this.buffers) {
      if (buffer.bytes.length === bytes.length) buffer.bytes.set(bytes);
      else buffer.bytes = bytes.slice();
    }
    for (const { list, items } of this.lists) {
      for (let i = 0; i < items.length; i++) if (list[i] !== items[i]) list[i] = items[i];
    }
    for (const restore of this.others) restore();
  }

  /** Saves the contents of `item`, and returns the objects that it refers to. */
  private save(item: SavedContent): readonly SavedContent[] {
    if (item instanceof AmlString) {
      this.strings.push({ string: item, text: item.text });
    } else if (item instanceof AmlBuffer) {
      this.buffers.push({ buffer: item, bytes: item.bytes.slice() });
    } else if (item instanceof FieldUnit) {
      this.fields.push(item);
      this.overrides.push(item.override);
    } else if (item instanceof AmlPackage || item instanceof VariableReference) {
      const list = item instanceof AmlPackage ? item.elements : item.variables.registers;
      this.lists.push({ list, items: list.slice() });
      return list;
    } else if (item instanceof NodeReference || item instanceof NamedElement) {
      // An element's name may be resolved later. A removed node is not in the tree, so its object is saved
      // here.
      const { node } = item;
      if (item instanceof NamedElement) this.keep(item, 'node');
      if (node && !node.attached) return [this.keep(node, 'object')];
    } else if (item instanceof Region) {
      return [this.keep(item, 'mailbox')];
    } else if (item instanceof AmlEvent) {
      this.keep(item, 'signals');
    } else if (item instanceof TableHandle) {
      this.keep(item, 'valid');
    }
    if (item instanceof ElementReference || item instanceof ByteReference) return [item.container];
    return item instanceof BufferField ? [item.buffer] : [];
  }

  private keep<T extends object, Key extends keyof T>(holder: T, key: Key): T[Key] {
    const value = holder[key];
    this.others.push(() => (holder[key] = value));
    return value;
  }

  /** Restores the set of nodes, after a table was loaded or unloaded or a mock added a name. */
  private restoreTree(): void {
    const { namespace, nodes } = this;
    const known = (this.known ??= new Set(nodes));
    for (const node of namespace.root.subtree()) if (!known.has(node)) namespace.remove(node);
    if (!nodes.every((node) => node.attached)) {
      for (const node of nodes) if (node.attached) node.parent?.detach(node);
      for (const node of nodes) node.parent?.append(node);
      namespace.touchAll();
    }
    for (const [owner, owned] of this.owners) {
      if (owner.nodes.length === owned.length) continue;
      owner.nodes.length = 0;
      for (const node of owned) owner.nodes.push(node);
    }
    namespace.version = this.version;
  }
}

import { parseHostPath } from '../../core/name.js';
import { typeOf } from '../../namespace/data.js';
import type { Namespace } from '../../namespace/namespace.js';
import type { Node } from '../../namespace/node.js';
import { Alias, BufferField, Container, FieldUnit, Method, Mutex, Region } from '../../namespace/objects.js';

export type NodeType =
  | 'Scope'
  | 'Integer'
  | 'String'
  | 'Buffer'
  | 'Package'
  | 'FieldUnit'
  | 'Device'
  | 'Event'
  | 'Method'
  | 'Mutex'
  | 'OperationRegion'
  | 'PowerResource'
  | 'Processor'
  | 'ThermalZone'
  | 'BufferField'
  | 'Alias'
  /** A name has this type only after `CopyObject` has stored a reference or a table handle in it. */
  | 'Reference';

/** One name in the namespace, as it was when this record was made. */
export interface NodeInfo {
  readonly path: string;
  /** The last part of the path. */
  readonly name: string;
  readonly type: NodeType;
  /** The label of the table that declared it. The predefined objects have none. */
  readonly table: string | undefined;
  readonly method?: {
    readonly argumentCount: number;
    readonly serialized: boolean;
    readonly syncLevel: number;
    /** Where its declaration starts in its table. A method that is the host's has none. */
    readonly offset?: number;
    /** The table that holds its code, if that is not the one that declared it, as after `replaceMethod`. */
    readonly table?: string;
  };
  readonly region?: { readonly space: number; readonly address: bigint; readonly length: number };
  readonly field?: FieldLayout;
  readonly bufferField?: { readonly bitOffset: number; readonly bitLength: number };
  readonly mutex?: { readonly syncLevel: number };
  /** The operands of a `Processor` or a `PowerResource`. */
  readonly operands?: Readonly<Record<string, number>>;
  /** What an alias stands for. */
  readonly target?: string;
}

export interface FieldLayout {
  /** The offset from the start of the region or, for an `IndexField`, from index 0. */
  readonly bitOffset: number;
  readonly bitLength: number;
  /** Bits in one access. */
  readonly accessWidth: number;
  readonly update: 'Preserve' | 'WriteAsOnes' | 'WriteAsZeros';
  /** Whether an access takes the global lock. */
  readonly lock: boolean;
  /** The region's path. An `IndexField` has none. */
  readonly region?: string;
  readonly bank?: { readonly field: string; readonly value: bigint };
  /** The paths of an `IndexField`'s two registers. */
  readonly indexed?: { readonly index: string; readonly data: string };
}

/** Looks at the namespace without running any AML. */
export class NamespaceView {
  readonly #namespace: Namespace;

  /** @internal */
  constructor(namespace: Namespace) {
    this.#namespace = namespace;
  }

  /** A node and all below it, parents first, and siblings in the order of their creation. */
  *walk(path = '\\'): Generator<NodeInfo, void, undefined> {
    for (const node of this.#namespace.resolve(path).subtree()) if (node.attached) yield describeNode(node);
  }

  children(path = '\\'): NodeInfo[] {
    return this.#namespace.resolve(path).children().map(describeNode);
  }

  /** Gives `undefined` when there is no such node. An alias is given as it is, not followed. */
  get(path: string): NodeInfo | undefined {
    const node = this.#namespace.findDeclared(this.#namespace.root, parseHostPath(path));
    return node && describeNode(node);
  }

  has(path: string): boolean {
    return this.#namespace.lookUp(path) !== undefined;
  }
}

function describeNode(node: Node): NodeInfo {
  const { path, name, object } = node;
  const type = typeOf(object);
  const isHandle = type === 'DDBHandle' || type === 'Debug';
  return { path, name, type: isHandle ? 'Reference' : type, table: node.owner.table, ...details(node) };
}

function details({ object, owner }: Node): Partial<NodeInfo> {
  if (object instanceof FieldUnit) return { field: layoutOf(object) };
  if (object instanceof Method) {
    const { argumentCount, serialized, syncLevel, body } = object;
    const method = { argumentCount, serialized, syncLevel };
    if (typeof body === 'function') return { method };
    const { offset, source } = body;
    return { method: { ...method, offset, ...(source.label !== owner.table && { table: source.label }) } };
  }
  if (object instanceof Region) {
    return { region: { space: object.space, address: BigInt(object.address), length: object.length } };
  }
  if (object instanceof BufferField)
    return { bufferField: { bitOffset: object.bitOffset, bitLength: object.bitLength } };
  if (object instanceof Mutex) return { mutex: { syncLevel: object.syncLevel } };
  if (object instanceof Alias) return { target: object.target.path };
  return object instanceof Container && object.details ? { operands: { ...object.details } } : {};
}

function layoutOf({ bitOffset, bitLength, access }: FieldUnit): FieldLayout {
  const { backing } = access;
  const layout = {
    bitOffset,
    bitLength,
    accessWidth: access.unitSize * 8,
    update: access.update,
    lock: access.locked,
  };
  if (!backing.region)
    return { ...layout, indexed: { index: backing.selector.node.path, data: backing.data.node.path } };
  const region = backing.region.node.path;
  if (!backing.selector) return { ...layout, region };
  return { ...layout, region, bank: { field: backing.selector.node.path, value: BigInt(backing.bank) } };
}

import { parseName, type Segment } from '../../core/name.js';
import { SimulatedHardware } from '../../hardware/simulated.js';
import type { Node } from '../../namespace/node.js';
import { Alias, FieldUnit } from '../../namespace/objects.js';
import type { Table } from '../../tables/table.js';
import { FieldBits, pciAddressOf, regionOf } from '../field-bits.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Analysis } from '../kernel/program-cache.js';

/** All that the explanation of a fault reads of a machine. It is either the present, or saved when the fault happened. */
export interface Moment {
  analysis(): Analysis;
  /** An alias is followed. */
  nodeAt(path: string): Pick<Node, 'object' | 'owner'> | undefined;
  table(label: string): TableProgress | undefined;
  overrideOf(field: FieldUnit): FieldUnit['override'];
  /** Whether simulated storage serves the address space in that scope. */
  simulates(scope: Node, space: number): boolean;
  bitsOf(field: FieldUnit): FieldBits | undefined;
}

/** How far the load of a table has come. */
interface TableProgress {
  readonly autoload: boolean;
  readonly loaded: boolean;
  /** Whether each `If` outside a method was taken, by its offset. */
  readonly branches: ReadonlyMap<number, boolean> | undefined;
}

export function presentMoment(kernel: Kernel): Moment {
  return {
    analysis: () => kernel.programs.get(),
    nodeAt: (path) => kernel.nodeAt(path),
    table(label) {
      const table = kernel.tables.all.find((other) => other.label === label);
      return table && progressOf(kernel, table);
    },
    overrideOf: ({ override }) => override,
    simulates: (scope, space) => kernel.dispatch.providerFor(scope, space)?.simulated === true,
    bitsOf: (field) => FieldBits.of(kernel.hardware, field),
  };
}

/**
 * Saves the present, which costs a small part of an analysis: it lists the nodes, and shares the hardware's pages
 * until they are written. It gives `undefined` while the host has handlers for some scopes.
 */
export function saveMoment(kernel: Kernel): Moment | undefined {
  const { dispatch, interpreter, tables } = kernel;
  if (dispatch.installed.size > 0) return undefined;
  const nodes = interpreter.namespace.root.subtree();
  const objects = nodes.map(({ object }) => object);
  const overrides = new Map<FieldUnit, FieldUnit['override']>();
  for (const object of objects)
    if (object instanceof FieldUnit && object.override) overrides.set(object, object.override);
  const progress = new Map(
    tables.all.map((table) => {
      const now = progressOf(kernel, table);
      return [table.label, { ...now, branches: new Map(now.branches) }];
    }),
  );
  const providers = new Map(dispatch.defaults);
  const addresses = new Map(Array.from(dispatch.active, (region) => [region, pciAddressOf(region)]));
  const hardware = new SimulatedHardware(kernel.options.fill ?? 0, () => undefined);
  hardware.copyFrom(kernel.hardware);
  let nodeAt: Moment['nodeAt'] | undefined;
  return {
    analysis: kernel.programs.plan(),
    nodeAt: (path) => (nodeAt ??= indexNodes(nodes, objects))(path),
    table: (label) => progress.get(label),
    overrideOf: (field) => overrides.get(field),
    simulates: (_, space) => providers.get(space)?.simulated === true,
    bitsOf: (field) => FieldBits.at(hardware, field, addresses.get(regionOf(field))),
  };
}

function progressOf({ loader }: Kernel, { index, autoload }: Table): TableProgress {
  const source = loader.loaded.get(index)?.source;
  return { autoload, loaded: source !== undefined, branches: source?.branches };
}

/** `nodes` starts with the root, and `objects` has what each of them held. */
function indexNodes(nodes: readonly Node[], objects: readonly Node['object'][]): Moment['nodeAt'] {
  const children = new Map<Node | undefined, Map<Segment, number>>();
  for (const [index, { parent, segment }] of nodes.entries()) {
    if (parent)
      children.set(parent, (children.get(parent) ?? new Map<Segment, number>()).set(segment, index));
  }
  const find = (scope: Node | undefined, segment: Segment) => children.get(scope)?.get(segment) ?? -1;
  return (path) => {
    const name = parseName(path);
    let at = name ? 0 : -1;
    for (const segment of name?.segments ?? []) {
      at = find(nodes[at], segment);
      const object = objects[at];
      if (!(object instanceof Alias)) continue;
      at = object.target.parent ? find(object.target.parent, object.target.segment) : 0;
      if (nodes[at] !== object.target) return undefined;
    }
    const [node, object] = [nodes[at], objects[at]];
    return node && object !== undefined ? { object, owner: node.owner } : undefined;
  };
}

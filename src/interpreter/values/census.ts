import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  ElementReference,
  NamedElement,
  NodeReference,
  VariableReference,
  MethodVariables,
  type Value,
} from '../../namespace/data.js';
import { Node } from '../../namespace/node.js';
import { Alias, BufferField, FieldUnit, Method, Region } from '../../namespace/objects.js';
import { Code } from '../code/code.js';
import { COST } from '../costs.js';
import type { Interpreter } from '../interpreter.js';

/** Roughly the bytes that the JavaScript engine needs for an object, apart from its contents. */
export const STRING_OVERHEAD = 112;
export const OBJECT_OVERHEAD = 256;
/** An element or a register may hold a boxed integer or a reference, which nothing else counts. */
export const ELEMENT_COST = 48;

type Item = Value | NamedElement | Node | MethodVariables | Code | Uint8Array;

/** Adds up the bytes that the namespace and the running code keep alive. Caches are emptied, not counted. */
export function countLiveBytes({ namespace, executions, meter }: Interpreter): number {
  const census = new Census();
  for (const node of namespace.root.subtree()) census.measure(node);
  for (const execution of executions) {
    census.reach(execution.result);
    for (const mutex of execution.locks.held) census.reach(mutex);
    for (let frame = execution.frame; frame; frame = frame.caller) {
      for (const item of [frame.code, frame.scope, frame.method]) census.reach(item);
      if (frame.variables) census.reach(frame.variables);
      else census.measureAll(frame.registers);
    }
  }
  census.finish();
  meter.countUntimed(census.steps);
  return census.bytes;
}

class Census {
  bytes = 0;
  steps = 0;
  private readonly reached = new Set<Item>();

  /** References stay out of the set, since there can be more of them than a `Set` holds. */
  reach(item: Item | undefined): void {
    if (typeof item !== 'object') return;
    if (item instanceof ElementReference || item instanceof ByteReference) this.reach(item.container);
    else if (item instanceof VariableReference) this.reach(item.variables);
    else if (item instanceof NodeReference) this.reach(item.node);
    else if (item instanceof NamedElement) for (const node of [item.node, item.scope]) this.reach(node);
    else if (!(item instanceof Node && item.attached)) this.reached.add(item);
  }

  finish(): void {
    // A `Set` iterator also visits the items that are added during the loop.
    for (const item of this.reached) this.measure(item);
  }

  measureAll(items: readonly (Item | undefined)[]): void {
    this.bytes += items.length * ELEMENT_COST + STRING_OVERHEAD;
    this.steps += COST.censusList(items.length);
    for (const item of items) this.reach(item);
  }

  measure(item: Item): void {
    this.steps += COST.censusObject;
    if (item instanceof AmlString) this.bytes += item.text.length + STRING_OVERHEAD;
    else if (item instanceof AmlBuffer) this.bytes += item.bytes.length + OBJECT_OVERHEAD;
    else if (item instanceof Uint8Array) this.bytes += item.length;
    else if (item instanceof AmlPackage) this.measureAll(item.elements);
    else if (item instanceof MethodVariables) this.measureAll(item.registers);
    else if (item instanceof Code) this.measureCode(item);
    else if (item instanceof Node) this.measureNode(item);
    else if (typeof item === 'object' && 'node' in item) {
      if (item instanceof Method) item.compiled = undefined;
      for (const part of [item.node, ...partsOf(item)]) this.reach(part);
    }
  }

  private measureNode(node: Node): void {
    this.bytes += OBJECT_OVERHEAD;
    this.reach(node.object);
    this.reach(node.parent);
  }

  private measureCode({ size, lastSite }: Code): void {
    this.bytes += size;
    // A name's cached lookup could keep a method's temporary object alive long after the method has ended.
    for (let site = lastSite; site; site = site.previous) {
      site.forget();
      this.steps += COST.censusList(1);
    }
  }
}

function partsOf(object: Item): (Item | undefined)[] {
  if (object instanceof BufferField) return [object.buffer];
  if (object instanceof Region) return [object.mailbox];
  if (object instanceof Alias) return [object.target];
  if (!(object instanceof FieldUnit)) return [];
  const { backing, connection } = object.access;
  return [backing.region, backing.selector, backing.data, connection];
}

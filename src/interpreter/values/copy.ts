import { limitError } from '../../core/limits.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  isComputational,
  isData,
  NamedElement,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { AmlEvent, Container, Method, Mutex, Region } from '../../namespace/objects.js';
import type { Execution } from '../execution.js';
import { readNamed } from './read.js';

/** Data is copied to any depth. References and other objects are shared. */
export function copyValue(execution: Execution, value: Value): Value {
  if (typeof value !== 'object') return value;
  if (!(value instanceof AmlPackage)) return copyLeaf(execution, value);
  return building(execution, () => copyPackage(execution, value, 0));
}

/** An object that gets a second name becomes an object of its own. */
export function adopt(node: Node, value: Value): Value {
  if (value instanceof Method) return new Method(node, value.flags, value.body);
  if (value instanceof Mutex) return new Mutex(node, value.syncLevel);
  if (value instanceof Region)
    return new Region(node, value.space, value.address, value.length, value.tableIndex);
  if (value instanceof AmlEvent) return new AmlEvent(node);
  return value instanceof Container ? new Container(node, value.type, value.details) : value;
}

/** Counts what `build` allocates as live, although nothing refers to it yet. */
export function building<T>({ interpreter: { heap } }: Execution, build: () => T): T {
  const outer = heap.building;
  heap.building ??= 0;
  try {
    return build();
  } finally {
    heap.building = outer;
  }
}

export function checkNesting({ interpreter: { limits } }: Execution, depth: number): void {
  if (depth <= limits.nesting) return;
  throw limitError(limits, 'nesting', 'a package is nested too deeply, or contains itself');
}

function copyLeaf({ interpreter: { heap } }: Execution, value: Value): Value {
  if (value instanceof AmlString) return heap.string(value.text);
  return value instanceof AmlBuffer ? heap.bufferOf(value.bytes) : value;
}

/** An element that names data takes its value. One that names any other object, or nothing yet, stays a name. */
function frozen(execution: Execution, element: NamedElement): Value | NamedElement {
  const value = execution.interpreter.dialect.namesArePaths ? undefined : readNamed(execution, element);
  return isData(value) && !element.node?.retyped ? value : element;
}

function copyPackage(execution: Execution, source: AmlPackage, depth: number): AmlPackage {
  checkNesting(execution, depth);
  const copy = execution.interpreter.heap.package(source.elements.length);
  for (let i = 0; i < copy.elements.length; i++) {
    const element = source.elements[i];
    const value = element instanceof NamedElement ? frozen(execution, element) : element;
    if (value instanceof AmlPackage) copy.elements[i] = copyPackage(execution, value, depth + 1);
    else copy.elements[i] = isComputational(value) ? copyLeaf(execution, value) : value;
  }
  return copy;
}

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
import { building, type Nesting } from '../values/nesting.js';
import { readNamed } from './read.js';

const SMALL_PACKAGE = 16;

type StoredElement = AmlPackage['elements'][number];

/** Data is copied to any depth. References and other objects are shared. */
export function copyValue(execution: Execution, value: Value): Value {
  if (typeof value !== 'object') return value;
  if (!(value instanceof AmlPackage)) return copyLeaf(execution, value);
  return isSmallAndFlat(value) ? copyFlat(execution, value) : copyNested(execution, value);
}

/**
 * Returns the object to store at `node`. A method, mutex, region, event or device is copied, since it knows
 * its node.
 */
export function adopt(node: Node, value: Value): Value {
  if (isData(value)) return value;
  if (value instanceof Method) return new Method(node, value.flags, value.body);
  if (value instanceof Mutex) return new Mutex(node, value.syncLevel);
  if (value instanceof Region)
    return new Region(node, value.space, value.address, value.length, value.tableIndex);
  if (value instanceof AmlEvent) return new AmlEvent(node);
  return value instanceof Container ? new Container(node, value.type, value.details) : value;
}

function copyLeaf({ interpreter: { heap } }: Execution, value: Value): Value {
  if (value instanceof AmlString) return heap.string(value.text);
  return value instanceof AmlBuffer ? heap.bufferOf(value.bytes) : value;
}

/** An element that names data takes its value. One that names any other object, or nothing yet, stays a name. */
function elementByValue(execution: Execution, element: NamedElement): Value | NamedElement {
  const value = execution.interpreter.dialect.namesArePaths ? undefined : readNamed(execution, element);
  return isData(value) && !element.node?.retyped ? value : element;
}

function copyNested(execution: Execution, source: AmlPackage): AmlPackage {
  return building(execution, (nesting) => copyPackage(execution, source, nesting));
}

function copyPackage(execution: Execution, source: AmlPackage, nesting: Nesting): AmlPackage {
  const copy = execution.interpreter.heap.package(source.elements.length);
  if (source.elements.some(mayNest)) {
    nesting.open(
      copy.elements.length,
      (i) => (copy.elements[i] = copyElement(execution, source.elements[i], nesting)),
    );
  } else {
    nesting.checkDepth();
    for (let i = 0; i < copy.elements.length; i++)
      copy.elements[i] = copyElement(execution, source.elements[i], nesting);
  }
  return copy;
}

/** Most packages are small and hold only integers and strings, so they can be copied without tracking nesting. */
function isSmallAndFlat({ elements }: AmlPackage): boolean {
  if (elements.length > SMALL_PACKAGE) return false;
  for (const element of elements) {
    if (typeof element === 'object' && !(element instanceof AmlString)) return false;
  }
  return true;
}

function copyFlat({ interpreter: { heap } }: Execution, { elements }: AmlPackage): AmlPackage {
  const copy = heap.package(elements.length);
  for (let i = 0; i < elements.length; i++) {
    const element = elements[i];
    copy.elements[i] = element instanceof AmlString ? heap.string(element.text) : element;
  }
  return copy;
}

function mayNest(element: StoredElement): boolean {
  return element instanceof AmlPackage || element instanceof NamedElement;
}

function copyElement(execution: Execution, element: StoredElement, nesting: Nesting): StoredElement {
  const value = element instanceof NamedElement ? elementByValue(execution, element) : element;
  if (value instanceof AmlPackage) return copyPackage(execution, value, nesting);
  return isComputational(value) ? copyLeaf(execution, value) : value;
}

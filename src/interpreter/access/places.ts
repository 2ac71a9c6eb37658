import { AmlError } from '../../core/error.js';
import type { Limits } from '../../core/limits.js';
import {
  AmlBuffer,
  AmlPackage,
  ByteReference,
  ElementReference,
  isData,
  isReference,
  NodeReference,
  VariableReference,
  type AmlReference,
  type Value,
} from '../../namespace/data.js';
import { COST } from '../costs.js';
import type { Execution } from '../execution.js';
import { unsetVariable } from './operands.js';
import { elementAt, readByte, readElement, readNode } from './read.js';

// These functions follow a reference to the place that it refers to.

export function variablesOf(
  { interpreter }: Execution,
  { variables }: VariableReference,
): (Value | undefined)[] {
  if (variables.ended && !interpreter.dialect.keepsVariables) {
    throw new AmlError('AE_AML_OPERAND_TYPE', 'the reference is to a variable of a method that has ended');
  }
  return variables.registers;
}

/** The fast path of `Index`. Returns `undefined` unless `source` is a package or buffer that has this index. */
export function referenceInto(source: Value | undefined, index: number): AmlReference | undefined {
  if (source instanceof AmlPackage)
    return index < source.elements.length ? new ElementReference(source, index) : undefined;
  return source instanceof AmlBuffer && index < source.bytes.length
    ? new ByteReference(source, index)
    : undefined;
}

/**
 * The fast path of `DerefOf (Index ())`. Returns `undefined` unless the element is data, where all dialects
 * agree.
 */
export function plainElementOf(source: Value | undefined, index: number): Value | undefined {
  if (source instanceof AmlBuffer) return source.bytes[index];
  const element = source instanceof AmlPackage ? source.elements[index] : undefined;
  return isData(element) ? element : undefined;
}

/** Returns the object that a reference refers to. A field is returned as it is, not read. */
export function objectAt(execution: Execution, place: AmlReference): Value | undefined {
  if (place instanceof NodeReference) return place.node.object;
  if (place instanceof VariableReference) return variablesOf(execution, place)[place.register];
  return place instanceof ByteReference
    ? readByte(place)
    : elementAt(execution, place.container, place.index);
}

/** Reads the value that a reference refers to, following only this one reference. */
export function valueAt(execution: Execution, place: AmlReference): Value {
  if (place instanceof NodeReference) return readNode(execution, place.node);
  if (place instanceof ByteReference) return readByte(place);
  if (!(place instanceof VariableReference)) return readElement(execution, place);
  const value = objectAt(execution, place);
  if (value === undefined) throw unsetVariable(place.register);
  return value;
}

/** The last reference of a chain. */
export function endOfChain(execution: Execution, start: AmlReference): AmlReference {
  let place = start;
  for (let hops = 0; hops <= execution.interpreter.limits.nesting; hops++) {
    const next = objectAt(execution, place);
    if (!isReference(next)) return place;
    execution.interpreter.meter.charge(COST.followReference);
    place = next;
  }
  throw circularReference(execution.interpreter.limits);
}

export function circularReference({ nesting }: Limits): AmlError {
  const reason = `a reference leads back to itself, or through too many others; limits.nesting is ${nesting}`;
  return new AmlError('AE_AML_CIRCULAR_REFERENCE', reason);
}

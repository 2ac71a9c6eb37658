import { joinText } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { isInt, low32 } from '../../core/integer.js';
import {
  AmlBuffer,
  AmlPackage,
  ByteReference,
  DebugObject,
  describeType,
  ElementReference,
  isComputational,
  isData,
  isReference,
  NodeReference,
  TableHandle,
  typeOf,
  VariableReference,
  type Computational,
  type AmlReference,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import {
  AmlEvent,
  BufferField,
  Container,
  FailedField,
  FieldUnit,
  Mutex,
  Region,
} from '../../namespace/objects.js';
import { FIRST_ARG, type Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Execution } from '../execution.js';
import { writeBufferField } from '../fields/buffer-field.js';
import { writeField } from '../fields/field.js';
import type { Frame } from '../frame.js';
import { COMPUTATIONAL, wrongType } from '../values/convert.js';
import { overwrite } from '../values/overwrite.js';
import { adopt, copyValue } from './copy.js';
import { badOperand, rawOperand } from './operands.js';
import { endOfChain, objectAt, variablesOf } from './places.js';
import { readByte, readElement } from './read.js';
import { toHost } from './to-host.js';

/**
 * What a store does to a named Integer, String or Buffer (ACPI 6.5, 19.3.5.5 and 19.3.5.8).
 * - `convert`: the value takes the target's type.
 * - `explicit`: the result of an explicit conversion keeps its type.
 * - `replace`: a store through an argument replaces the object, where that is data.
 * - `copy`: `CopyObject` replaces any object but a field.
 */
export type StoreMode = 'convert' | 'explicit' | 'replace' | 'copy';

/**
 * Stores `value` to `target`, and returns it, or the reply if the target is a bus field. `fresh` says that
 * nothing else refers to `value`, so that it needs no copy.
 */
export function store(frame: Frame, value: Value, target: Operand, mode: StoreMode, fresh: boolean): Value {
  const { execution, registers } = frame;
  const follows = frame.interpreter.dialect.followsReferences && mode !== 'copy';
  if (target.site) {
    const node = target.site.get(frame.scope);
    if (follows && isReference(node.object)) return storeAtEnd(execution, value, node.object, mode, fresh);
    return storeToNode(execution, value, node, mode, fresh);
  }
  if (!target.isVariable)
    return target.isNullTarget ? value : storeToComputed(frame, value, target, mode, fresh);

  const held = registers[target.register];
  if (isReference(held)) {
    if (target.register >= FIRST_ARG) {
      if (frame.interpreter.dialect.followsReferences)
        return storeAtEnd(execution, value, held, 'copy', fresh);
      const isRefOf = held instanceof NodeReference || held instanceof VariableReference;
      if (isRefOf) return storeAt(execution, value, held, mode === 'copy' ? mode : 'replace', fresh);
    } else if (follows) {
      return storeAtEnd(execution, value, held, mode, fresh);
    }
  }
  if (held !== value) registers[target.register] = fresh ? value : copyValue(execution, value);
  return value;
}

export function storeToNode(
  execution: Execution,
  value: Value,
  node: Node,
  mode: StoreMode,
  fresh: boolean,
): Value {
  const { object } = node;
  let reply: Value | undefined;
  if (typeof object === 'number' && typeof value === 'number') node.object = value;
  else if (object instanceof FieldUnit)
    reply = writeField(execution, object, dataFor(execution, value, node));
  else if (object instanceof BufferField)
    writeBufferField(execution, object, dataFor(execution, value, node));
  else if (object instanceof FailedField) throw object.error('write');
  else node.object = assign(execution, node, value, mode, fresh);
  execution.interpreter.inspector?.used(execution, node, true, value);
  return reply ?? value;
}

/** Stores to a target that is `Debug`, or an expression that gives a reference. */
function storeToComputed(
  frame: Frame,
  value: Value,
  target: Operand,
  mode: StoreMode,
  fresh: boolean,
): Value {
  const { execution, interpreter } = frame;
  const place = rawOperand(frame, target);
  if (isReference(place)) {
    const follows = interpreter.dialect.followsReferences && isReference(objectAt(execution, place));
    return (follows ? storeAtEnd : storeAt)(execution, value, place, mode, fresh);
  }
  if (place instanceof DebugObject) {
    storeToDebug(execution, value);
    return value;
  }
  const error = badOperand(frame, target, 'a place to store to', place);
  // ACPICA treats Zero, One and Ones as the null target, even when an expression computed them.
  if (place !== 0 && place !== 1 && place !== interpreter.integers.ones) throw error;
  execution.report(error, 'nothing was stored');
  return value;
}

function storeToDebug(execution: Execution, value: Value): void {
  execution.interpreter.host.debug(() => toHost(execution, value));
}

/**
 * Stores at the end of a chain of references. There a variable or element keeps its type, as a named object
 * does.
 */
function storeAtEnd(
  execution: Execution,
  value: Value,
  start: AmlReference,
  mode: StoreMode,
  fresh: boolean,
): Value {
  const place = endOfChain(execution, start);
  const held = objectAt(execution, place);
  if (
    mode === 'copy' ||
    held === undefined ||
    place instanceof NodeReference ||
    place instanceof ByteReference
  ) {
    return storeAt(execution, value, place, mode, fresh);
  }
  if (!isComputational(held) || !isComputational(value)) {
    const reason = `${describeType(value)} cannot be stored through a reference to ${describeType(held)}`;
    throw new AmlError('AE_AML_OPERAND_TYPE', reason);
  }
  storeAt(execution, overwrite(execution, held, value), place, mode, true);
  return value;
}

function storeAt(
  execution: Execution,
  value: Value,
  place: AmlReference,
  mode: StoreMode,
  fresh: boolean,
): Value {
  if (place instanceof NodeReference) return storeToNode(execution, value, place.node, mode, fresh);
  if (place instanceof ByteReference) {
    storeByte(execution, value, place);
  } else {
    const own = fresh ? value : copyValue(execution, value);
    if (place instanceof ElementReference) place.container.elements[place.index] = own;
    else variablesOf(execution, place)[place.register] = own;
  }
  if ('container' in place) execution.interpreter.inspector?.used(execution, place.container, true, value);
  return value;
}

/** Returns what the node holds after the store: its own object changed in place, or a new one. */
function assign(execution: Execution, node: Node, value: Value, mode: StoreMode, fresh: boolean): Value {
  const held = node.object;
  let source = value;
  if (mode !== 'copy') {
    if (isComputational(held) && !(value instanceof TableHandle)) {
      const data = dataFor(execution, value, node);
      const keepsType = mode === 'convert' || (mode === 'explicit' && typeOf(held) === typeOf(data));
      if (keepsType || execution.interpreter.dialect.storesBytes) return overwrite(execution, held, data);
      source = data;
    } else if (held instanceof AmlPackage ? !(value instanceof AmlPackage) : isFixed(held)) {
      const reason = `${describeType(value)} cannot be stored to ${node.path}, which is ${describeType(held)}`;
      throw new AmlError('AE_AML_TARGET_TYPE', reason, { path: node.path });
    }
  }
  if (!isData(held)) node.retyped = true;
  return adopt(node, fresh && source === value ? source : copyValue(execution, source));
}

function isFixed(object: Value): boolean {
  return (
    object instanceof Container ||
    object instanceof Mutex ||
    object instanceof AmlEvent ||
    object instanceof Region
  );
}

function dataFor(execution: Execution, value: Value, node: Node): Computational {
  const data = value instanceof ElementReference ? readElement(execution, value) : value;
  if (!isComputational(data)) throw wrongType(node.path, COMPUTATIONAL, data, node.path);
  return data;
}

function storeByte(execution: Execution, value: Value, { container, index }: ByteReference): void {
  if (!isComputational(value)) throw wrongType(`a byte of ${describeType(container)}`, COMPUTATIONAL, value);
  const byte = isInt(value) ? low32(value) & 0xff : readByte(new ByteReference(value, 0));
  if (container instanceof AmlBuffer) {
    container.bytes[index] = byte;
  } else if (index < container.text.length) {
    const { text } = container;
    execution.interpreter.meter.charge(COST.storeCharacter(text.length));
    container.text = joinText(text.slice(0, index) + String.fromCharCode(byte), text.slice(index + 1));
  }
}

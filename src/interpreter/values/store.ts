import { AmlError } from '../../core/error.js';
import { isInt, low32 } from '../../core/integer.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  DebugObject,
  describeType,
  ElementReference,
  isComputational,
  NodeReference,
  TableHandle,
  typeOf,
  VariableReference,
  type Computational,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { AmlEvent, BufferField, Container, FieldUnit, Mutex, Region } from '../../namespace/objects.js';
import { FIRST_ARG, type Operand } from '../code/instruction.js';
import type { Execution } from '../execution.js';
import { writeBufferField } from '../fields/buffer-field.js';
import { writeField } from '../fields/field.js';
import type { Frame } from '../frame.js';
import { asBuffer, asInteger, asText, COMPUTATIONAL, wrongType } from './convert.js';
import { adopt, copyValue } from './copy.js';
import { toHost } from './host-values.js';
import { argumentOf, badOperand } from './operands.js';
import { readByte, readElement, variablesOf } from './read.js';

/**
 * What a store does to a named Integer, String or Buffer (ACPI 6.5, 19.3.5.5 and 19.3.5.8).
 * - `convert`: the value takes the target's type.
 * - `explicit`: the result of an explicit conversion keeps its type.
 * - `replace`: a store through an argument replaces the object, where that is data.
 * - `copy`: `CopyObject` replaces any object but a field.
 */
export type StoreMode = 'convert' | 'explicit' | 'replace' | 'copy';

/** `fresh` says that nothing else refers to `value`. Gives the reply of a bus, or else `value`. */
export function store(frame: Frame, value: Value, target: Operand, mode: StoreMode, fresh: boolean): Value {
  const { execution, registers } = frame;
  if (target.site) return storeToNode(execution, value, target.site.get(frame.scope), mode, fresh);
  if (target.isNowhere) return value;
  if (!target.isVariable) {
    const place = argumentOf(frame, target);
    if (!isPlace(place)) throw badOperand(target, 'a place to store to', place);
    return storeThrough(execution, value, place, mode, fresh);
  }
  const held = registers[target.register];
  if (target.register >= FIRST_ARG && (held instanceof NodeReference || held instanceof VariableReference)) {
    return storeThrough(execution, value, held, mode === 'copy' ? mode : 'replace', fresh);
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
  if (object instanceof FieldUnit)
    return writeField(execution, object, dataFor(execution, value, node)) ?? value;
  if (object instanceof BufferField) writeBufferField(execution, object, dataFor(execution, value, node));
  else node.object = adopt(node, assign(execution, object, value, mode, fresh, node));
  return value;
}

type Place = NodeReference | VariableReference | ElementReference | ByteReference | DebugObject;

function isPlace(value: Value): value is Place {
  return typeof value === 'object' && (value.type === 'Reference' || value.type === 'Debug');
}

function storeThrough(
  execution: Execution,
  value: Value,
  place: Place,
  mode: StoreMode,
  fresh: boolean,
): Value {
  if (place instanceof NodeReference) return storeToNode(execution, value, place.node, mode, fresh);
  if (place instanceof ByteReference) {
    storeByte(execution, value, place);
  } else if (place instanceof ElementReference) {
    place.container.elements[place.index] = fresh ? value : copyValue(execution, value);
  } else if (place instanceof VariableReference) {
    const variables = variablesOf(place);
    variables[place.register] = assign(execution, variables[place.register], value, mode, fresh, undefined);
  } else {
    execution.interpreter.host.debug(() => toHost(execution, value));
  }
  return value;
}

/** Gives what the place holds afterwards: `held` changed in place, or another object. */
function assign(
  execution: Execution,
  held: Value | undefined,
  value: Value,
  mode: StoreMode,
  fresh: boolean,
  node: Node | undefined,
): Value {
  let source = value;
  if (mode !== 'copy' && held !== undefined) {
    if (isComputational(held) && !(value instanceof TableHandle)) {
      const data = dataFor(execution, value, node);
      const keepsType = mode === 'convert' || (mode === 'explicit' && typeOf(held) === typeOf(data));
      if (keepsType) return overwrite(execution, held, data);
      source = data;
    } else if (held instanceof AmlPackage ? !(value instanceof AmlPackage) : isFixed(held)) {
      const reason = `${describeType(value)} cannot be stored to ${node?.path ?? 'the variable'}`;
      throw new AmlError('AE_AML_TARGET_TYPE', `${reason}, which is ${describeType(held)}`);
    }
  }
  return fresh && source === value ? source : copyValue(execution, source);
}

function isFixed(object: Value): boolean {
  return (
    object instanceof Container ||
    object instanceof Mutex ||
    object instanceof AmlEvent ||
    object instanceof Region
  );
}

function overwrite(execution: Execution, held: Computational, value: Computational): Computational {
  const { interpreter } = execution;
  if (isInt(held)) return asInteger(interpreter, value);
  if (held instanceof AmlString) {
    held.text = interpreter.heap.string(asText(interpreter, value)).text;
  } else if (held !== value) {
    // A buffer keeps its length, unless it has none.
    const { bytes } = asBuffer(interpreter, value);
    if (held.bytes.length === 0) held.bytes = interpreter.heap.bufferOf(bytes).bytes;
    else held.bytes.fill(0, bytes.length).set(bytes.subarray(0, held.bytes.length));
    execution.charge(held.bytes.length >> 5);
  }
  return held;
}

function dataFor(execution: Execution, value: Value, node: Node | undefined): Computational {
  const data = value instanceof ElementReference ? readElement(execution, value) : value;
  if (!isComputational(data)) throw wrongType(node?.path ?? 'the variable', COMPUTATIONAL, data);
  return data;
}

function storeByte(execution: Execution, value: Value, { container, index }: ByteReference): void {
  if (!isComputational(value)) throw wrongType(`a byte of ${describeType(container)}`, COMPUTATIONAL, value);
  const byte = isInt(value) ? low32(value) & 0xff : readByte(new ByteReference(value, 0));
  if (container instanceof AmlBuffer) {
    container.bytes[index] = byte;
  } else if (index < container.text.length) {
    const { text } = container;
    execution.charge(text.length >> 5);
    container.text = text.slice(0, index) + String.fromCharCode(byte) + text.slice(index + 1);
  }
}

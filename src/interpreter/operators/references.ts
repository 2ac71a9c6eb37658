import { AmlError } from '../../core/error.js';
import { isInt } from '../../core/integer.js';
import { parseName } from '../../core/name.js';
import { plural, quote } from '../../core/text.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  DebugObject,
  ElementReference,
  isData,
  isReference,
  NodeReference,
  TableHandle,
  typeOf,
  VariableReference,
  MethodVariables,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { Container, FailedField } from '../../namespace/objects.js';
import { isDeviceLikeScope } from '../../namespace/predefined.js';
import { copyValue } from '../access/copy.js';
import {
  badOperand,
  describeOperand,
  integerOperand,
  optionalRawOperand,
  pathOf,
  peek,
  rawOperand,
  resolvedOperand,
} from '../access/operands.js';
import { endOfChain, objectAt, valueAt } from '../access/places.js';
import { readNode } from '../access/read.js';
import { store } from '../access/store.js';
import type { Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';

const storeValue: Operator = (frame, { a, b, isStatement }) => {
  if (a.isVariable && a.register === b.register && peek(frame, a) === undefined) return undefined;
  const value = optionalRawOperand(frame, a);
  if (value === undefined) return storeNothing(frame, a, b);
  if (frame.interpreter.strict && !isStorable(value) && !(b.constant instanceof DebugObject)) {
    throw badOperand(frame, a, 'data or a reference', value);
  }
  return store(frame, value, b, 'convert', a.fresh && isStatement);
};

/** A faster `Store` for the common case, in which the target is a local whose value is simply replaced. */
export const storeToLocal: Operator = (frame, instruction) => {
  const { a, b, isStatement } = instruction;
  const value = peek(frame, a);
  if (!isData(value)) return storeValue(frame, instruction);
  const { execution, registers } = frame;
  if (registers[b.register] !== value)
    registers[b.register] = a.fresh && isStatement ? value : copyValue(execution, value);
  return value;
};

function isStorable(value: Value): boolean {
  return isData(value) || isReference(value) || value instanceof TableHandle;
}

/** Stores the absence of a value. A variable or `Debug` accepts that; for any other target it is an error. */
function storeNothing(frame: Frame, source: Operand, target: Operand): Value | undefined {
  if (target.isVariable) frame.registers[target.register] = undefined;
  else if (target.constant instanceof DebugObject) frame.interpreter.host.debug(() => undefined);
  else return rawOperand(frame, source);
  return undefined;
}

function referenceTo(frame: Frame, operand: Operand): Value {
  if (operand.site) return new NodeReference(operand.site.get(frame.scope));
  if (operand.isVariable) return new VariableReference(sharedVariables(frame), operand.register);
  const value = rawOperand(frame, operand);
  if (isReference(value) && frame.interpreter.dialect.followsReferences) return value;
  if (!(value instanceof DebugObject)) throw badOperand(frame, operand, 'a name or a variable', value);
  return value;
}

function sharedVariables(frame: Frame): MethodVariables {
  if (frame.variables) return frame.variables;
  frame.interpreter.heap.registers(frame.registers.length);
  return (frame.variables = new MethodVariables(frame.registers));
}

const condRefOf: Operator = (frame, { a, b }) => {
  if (a.site && !a.site.find(frame.scope)) return 0;
  store(frame, referenceTo(frame, a), b, 'convert', true);
  return frame.interpreter.integers.ones;
};

const derefOf: Operator = (frame, { a }) => {
  const { execution, interpreter } = frame;
  const value = rawOperand(frame, a);
  if (isReference(value))
    return valueAt(execution, interpreter.dialect.followsReferences ? endOfChain(execution, value) : value);
  if (!(value instanceof AmlString)) {
    // ACPICA has another status for a local or an argument than for a name or a result.
    throw badOperand(frame, a, 'a reference or a path', value, a.isVariable ? 'AE_TYPE' : undefined);
  }
  return readNode(execution, nodeAt(frame, frame.scope, value.text));
};

/** Finds the object whose path a string spells. */
export function nodeAt({ interpreter }: Frame, scope: Node, path: string): Node {
  interpreter.meter.charge(COST.pathInString(path.length));
  const name = parseName(path);
  if (name) return interpreter.namespace.get(scope, name);
  // ACPICA rejects a path only if a segment is too long. One with bad characters is simply not found.
  const code = /[^.^\\]{5}/.test(path) ? 'AE_BAD_PATHNAME' : 'AE_NOT_FOUND';
  throw new AmlError(code, `${quote(path.slice(0, 80))} is not the path of an object`);
}

const LIMIT_CODES = {
  Package: 'AE_AML_PACKAGE_LIMIT',
  Buffer: 'AE_AML_BUFFER_LIMIT',
  String: 'AE_AML_STRING_LIMIT',
} as const;

const index: Operator = (frame, { a, b }) => {
  const position = integerOperand(frame, b);
  const source = resolvedOperand(frame, a);
  if (!isIndexable(source)) throw badOperand(frame, a, 'a Package, Buffer or String', source);
  if (position >= lengthOf(source)) {
    const size = plural(lengthOf(source), source instanceof AmlPackage ? 'element' : 'byte');
    const reason = `index ${position} is past the end of ${describeOperand(a)}, a ${source.type} of ${size}`;
    throw new AmlError(LIMIT_CODES[source.type], reason, { path: pathOf(frame, a) });
  }
  return source instanceof AmlPackage
    ? new ElementReference(source, Number(position))
    : new ByteReference(source, Number(position));
};

function isIndexable(value: Value): value is AmlPackage | AmlBuffer | AmlString {
  return value instanceof AmlPackage || value instanceof AmlBuffer || value instanceof AmlString;
}

function lengthOf(value: AmlPackage | AmlBuffer | AmlString): number {
  if (value instanceof AmlPackage) return value.elements.length;
  return value instanceof AmlBuffer ? value.bytes.length : value.text.length;
}

/** The object at the end of any chain of references, without reading a field. */
function finalObject(frame: Frame, operand: Operand): Value | undefined {
  const value = operand.site ? operand.site.get(frame.scope).object : peek(frame, operand);
  if (isData(value)) return value;
  if (value === undefined && !operand.isVariable) return rawOperand(frame, operand);
  if (!isReference(value)) return value;
  const place = endOfChain(frame.execution, value);
  return place instanceof ByteReference ? place : objectAt(frame.execution, place);
}

const sizeOf: Operator = (frame, { a }) => {
  const value = finalObject(frame, a) ?? resolvedOperand(frame, a);
  if (isInt(value)) return frame.interpreter.integers.bytes;
  if (!isIndexable(value)) throw badOperand(frame, a, 'a Package, Buffer or String', value);
  return lengthOf(value);
};

/**
 * `ObjectType`'s results (ACPI 6.5, table 19.36). A `Reference` here is to a byte, and counts as a
 * BufferField.
 */
// prettier-ignore
const TYPE_NUMBERS: Readonly<Record<ReturnType<typeof typeOf>, number>> = {
  Scope: 0, Alias: 0, Integer: 1, String: 2, Buffer: 3, Package: 4, FieldUnit: 5, Device: 6, Event: 7, Method: 8,
  Mutex: 9, OperationRegion: 10, PowerResource: 11, Processor: 12, ThermalZone: 13, BufferField: 14, Reference: 14,
  DDBHandle: 15, Debug: 16,
};

const objectType: Operator = (frame, { a }) => {
  const value = finalObject(frame, a);
  if (value === undefined) return 0;
  if (value instanceof FailedField && value.type === 'FieldUnit') throw value.error();
  const isDevice = value instanceof Container && isDeviceLikeScope(value.node);
  return TYPE_NUMBERS[isDevice ? 'Device' : typeOf(value)];
};

export const REFERENCES = {
  NamePath: (frame, { a }) => resolvedOperand(frame, a),
  Store: storeValue,
  CopyObject: (frame, { a, b }) => store(frame, rawOperand(frame, a), b, 'copy', false),
  RefOf: (frame, { a }) => referenceTo(frame, a),
  CondRefOf: condRefOf,
  DerefOf: derefOf,
  Index: index,
  SizeOf: sizeOf,
  ObjectType: objectType,
} satisfies Record<string, Operator>;

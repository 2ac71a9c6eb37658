import { AmlError } from '../../core/error.js';
import { isInt } from '../../core/integer.js';
import { plural, quote } from '../../core/text.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  DebugObject,
  ElementReference,
  isComputational,
  isReference,
  NodeReference,
  TableHandle,
  typeOf,
  VariableReference,
  type Value,
} from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { Container } from '../../namespace/objects.js';
import { isDeviceLikeScope } from '../../namespace/predefined.js';
import { parseName } from '../../parser/name.js';
import type { Operand, Operator } from '../code/instruction.js';
import type { Frame } from '../frame.js';
import {
  argumentOf,
  badOperand,
  describeTerm,
  integerOf,
  peek,
  unsetVariable,
  valueOf,
} from '../values/operands.js';
import { elementAt, readByte, readElement, readNode, variablesOf } from '../values/read.js';
import { store } from '../values/store.js';

const storeValue: Operator = (frame, { a, b, term }) => {
  if (a.isVariable && a.register === b.register && peek(frame, a) === undefined) return undefined;
  const value = argumentOf(frame, a);
  const isData = isComputational(value) || value instanceof AmlPackage || isReference(value);
  const allowed = isData || value instanceof TableHandle || b.constant instanceof DebugObject;
  if (!allowed && frame.interpreter.strict) throw badOperand(a, 'data or a reference', value);
  return store(frame, value, b, 'convert', a.fresh && !term.parent);
};

function referenceTo(frame: Frame, operand: Operand): Value {
  if (operand.site) return new NodeReference(operand.site.get(frame.scope));
  if (operand.isVariable) return new VariableReference(frame, operand.register);
  const value = argumentOf(frame, operand);
  if (!(value instanceof DebugObject)) throw badOperand(operand, 'a name or a variable', value);
  return value;
}

const condRefOf: Operator = (frame, { a, b }) => {
  if (a.site && !a.site.find(frame.scope)) return 0;
  store(frame, referenceTo(frame, a), b, 'convert', true);
  return frame.interpreter.integers.ones;
};

const derefOf: Operator = (frame, { a }) => {
  const { execution } = frame;
  const value = argumentOf(frame, a);
  if (value instanceof ElementReference) return readElement(execution, value);
  if (value instanceof ByteReference) return readByte(value);
  if (value instanceof NodeReference) return readNode(execution, value.node);
  if (value instanceof AmlString) return readNode(execution, nodeAt(frame, frame.scope, value.text));
  if (!(value instanceof VariableReference)) throw badOperand(a, 'a reference or a path', value);
  const held = variablesOf(value)[value.register];
  if (held === undefined) throw unsetVariable(value.register);
  return held;
};

/** Finds the object whose path a string spells. */
export function nodeAt({ interpreter }: Frame, scope: Node, path: string): Node {
  const name = parseName(path);
  if (!name) throw new AmlError('AE_NOT_FOUND', `${quote(path.slice(0, 80))} is not the path of an object`);
  return interpreter.namespace.get(scope, name);
}

const LIMIT_CODES = {
  Package: 'AE_AML_PACKAGE_LIMIT',
  Buffer: 'AE_AML_BUFFER_LIMIT',
  String: 'AE_AML_STRING_LIMIT',
} as const;

const index: Operator = (frame, { a, b }) => {
  const position = integerOf(frame, b);
  const source = valueOf(frame, a);
  if (!isIndexable(source)) throw badOperand(a, 'a Package, Buffer or String', source);
  if (position >= lengthOf(source)) {
    const size = plural(lengthOf(source), source instanceof AmlPackage ? 'element' : 'byte');
    const reason = `index ${position} is past the end of ${describeTerm(a.term)}, a ${source.type} of ${size}`;
    throw new AmlError(LIMIT_CODES[source.type], reason);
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
  let value = operand.site ? operand.site.get(frame.scope).object : peek(frame, operand);
  if (value === undefined && !operand.isVariable) return argumentOf(frame, operand);
  for (let hops = 0; isReference(value) && !(value instanceof ByteReference); hops++) {
    if (hops > frame.interpreter.limits.nesting) {
      throw new AmlError('AE_AML_CIRCULAR_REFERENCE', `${describeTerm(operand.term)} refers to itself`);
    }
    if (value instanceof NodeReference) value = value.node.object;
    else if (value instanceof VariableReference) value = variablesOf(value)[value.register];
    else value = elementAt(frame.execution, value.container, value.index);
  }
  return value;
}

const sizeOf: Operator = (frame, { a }) => {
  const value = finalObject(frame, a) ?? valueOf(frame, a);
  if (isInt(value)) return frame.interpreter.integers.bytes;
  if (!isIndexable(value)) throw badOperand(a, 'a Package, Buffer or String', value);
  return lengthOf(value);
};

/** ACPI 6.5, table 19.36. The only reference that is left at the end of a chain is to a byte. */
// prettier-ignore
const TYPE_NUMBERS: Readonly<Record<ReturnType<typeof typeOf>, number>> = {
  Scope: 0, Alias: 0, Integer: 1, String: 2, Buffer: 3, Package: 4, FieldUnit: 5, Device: 6, Event: 7, Method: 8,
  Mutex: 9, OperationRegion: 10, PowerResource: 11, Processor: 12, ThermalZone: 13, BufferField: 14, Reference: 14,
  DDBHandle: 15, Debug: 16,
};

const objectType: Operator = (frame, { a }) => {
  const value = finalObject(frame, a);
  if (value === undefined) return 0;
  const isDevice = value instanceof Container && isDeviceLikeScope(value.node);
  return TYPE_NUMBERS[isDevice ? 'Device' : typeOf(value)];
};

export const REFERENCES = {
  NamePath: (frame, { a }) => valueOf(frame, a),
  Store: storeValue,
  CopyObject: (frame, { a, b }) => store(frame, argumentOf(frame, a), b, 'copy', false),
  RefOf: (frame, { a }) => referenceTo(frame, a),
  CondRefOf: condRefOf,
  DerefOf: derefOf,
  Index: index,
  SizeOf: sizeOf,
  ObjectType: objectType,
} satisfies Record<string, Operator>;

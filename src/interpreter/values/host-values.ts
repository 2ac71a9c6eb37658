import { describeGiven, isBytes } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { isInt, MAX_UINT64, toInt } from '../../core/integer.js';
import {
  AmlBuffer,
  AmlPackage,
  AmlString,
  ByteReference,
  DebugObject,
  ElementReference,
  NamedElement,
  NodeReference,
  TableHandle,
  VariableReference,
  type Value,
} from '../../namespace/data.js';
import type { Execution } from '../execution.js';
import { building } from './copy.js';
import type { Nesting } from './nesting.js';
import { circularReference } from './places.js';
import { readByte, readNamed } from './read.js';

/** A reference to a named object. */
export interface ObjectReference {
  readonly path: string;
}

/** An AML value: Integer, String (one character per byte), Buffer, Package, or a reference. */
export type AmlValue = bigint | string | Uint8Array | (AmlValue | null)[] | ObjectReference;

/** The same forms as `AmlValue`, and a safe non-negative `number`. */
export type AmlArgument =
  number | bigint | string | Uint8Array | readonly (AmlArgument | null)[] | ObjectReference;

export type HostValue = AmlValue | undefined;

/** Making a `bigint` is slow. */
const STEPS_PER_EXPORT = 6;

/** Gives a copy. */
export function toHost(execution: Execution, value: Value | undefined): HostValue {
  if (typeof value !== 'object') return value === undefined ? undefined : BigInt(value);
  return building(execution, (nesting) => exportValue(execution, value, nesting));
}

function exportValue(execution: Execution, given: Value | undefined, nesting: Nesting): HostValue {
  if (isInt(given)) return BigInt(given);
  const { dialect, heap } = execution.interpreter;
  const value = dereferenced(execution, given);
  if (value === undefined || value instanceof DebugObject) return undefined;
  if (isInt(value)) return BigInt(value);
  if (value instanceof AmlString) {
    heap.admitString(value.text.length);
    // A string that keeps its size ends at its first NUL.
    return dialect.storesBytes ? (value.text.split('\0', 1)[0] ?? '') : value.text;
  }
  if (value instanceof AmlBuffer) return heap.bufferOf(value.bytes).bytes;
  if (value instanceof ByteReference) return BigInt(readByte(value));
  if (value instanceof TableHandle) return BigInt(value.tableIndex);
  if (!(value instanceof AmlPackage)) return { path: value.node.path };
  heap.admitPackage(value.elements.length);
  execution.charge(value.elements.length * STEPS_PER_EXPORT);
  const elements: (AmlValue | null)[] = [];
  nesting.open(value.elements.length, (index) => {
    elements.push(exportValue(execution, elementFor(execution, value, index), nesting) ?? null);
  });
  return elements;
}

/** The host has no form for a reference to an element or a variable, and gets what that leads to. */
function dereferenced(execution: Execution, start: Value | undefined) {
  const { dialect, limits } = execution.interpreter;
  let value = start;
  for (let hops = 0; value instanceof ElementReference || value instanceof VariableReference; hops++) {
    if (hops > limits.nesting) throw circularReference(limits);
    execution.charge(1);
    if (value instanceof ElementReference) value = elementFor(execution, value.container, value.index);
    else if (value.variables.ended && !dialect.keepsVariables) return undefined;
    else value = value.variables.registers[value.register];
  }
  return value;
}

/** For the host, a name in a package is resolved in every dialect. */
function elementFor(execution: Execution, { elements }: AmlPackage, index: number): Value | undefined {
  const element = elements[index];
  return element instanceof NamedElement ? readNamed(execution, element) : element;
}

/** Checks and copies a value from the host. `what` names it for messages. */
export function fromHost(execution: Execution, value: unknown, what: string): Value {
  return building(execution, (nesting) => importValue(execution, value, what, nesting));
}

function importValue(execution: Execution, value: unknown, what: string, nesting: Nesting): Value {
  const { heap, integers, namespace } = execution.interpreter;
  if (isInt(value)) {
    if (
      typeof value === 'number'
        ? Number.isSafeInteger(value) && value >= 0
        : value >= 0n && value <= MAX_UINT64
    ) {
      return integers.cut(typeof value === 'number' ? Math.abs(value) : toInt(value));
    }
    throw unusable(what, `${value} is not an unsigned 64-bit integer (above 2^53, pass a bigint)`);
  }
  if (typeof value === 'string') {
    if (/[\u0100-\uffff]/.test(value)) throw unusable(what, 'a string holds one byte per character');
    return heap.string(value);
  }
  if (isBytes(value)) return heap.bufferOf(value);
  if (Array.isArray(value)) {
    const result = heap.package(value.length);
    nesting.open(value.length, (index) => {
      const element: unknown = index in value ? value[index] : null;
      if (element !== null) result.elements[index] = importValue(execution, element, what, nesting);
    });
    return result;
  }
  if (typeof value === 'object' && value !== null && 'path' in value) {
    return new NodeReference(namespace.resolve(value.path));
  }
  throw unusable(what, `${describeGiven(value)} is not an integer, string, Uint8Array, array or { path }`);
}

function unusable(what: string, why: string): AmlError {
  return new AmlError('AE_BAD_PARAMETER', `${what} cannot be used: ${why}`);
}

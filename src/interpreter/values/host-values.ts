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
import { building, checkNesting } from './copy.js';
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

/** Gives a copy. */
export function toHost(execution: Execution, value: Value | undefined): HostValue {
  if (typeof value !== 'object') return value === undefined ? undefined : BigInt(value);
  return building(execution, () => exportValue(execution, value, 0));
}

function exportValue(execution: Execution, value: Value | undefined, depth: number): HostValue {
  const { dialect } = execution.interpreter;
  if (value === undefined || value instanceof DebugObject) return undefined;
  if (isInt(value)) return BigInt(value);
  // A string that keeps its size ends at its first NUL.
  if (value instanceof AmlString)
    return dialect.storesBytes ? (value.text.split('\0', 1)[0] ?? '') : value.text;
  if (value instanceof AmlBuffer) return execution.interpreter.heap.bufferOf(value.bytes).bytes;
  if (value instanceof ByteReference) return BigInt(readByte(value));
  if (value instanceof TableHandle) return BigInt(value.tableIndex);
  checkNesting(execution, depth);
  if (value instanceof AmlPackage) {
    const { elements } = execution.interpreter.heap.package(value.elements.length);
    return elements.map(
      (_, index) => exportValue(execution, elementFor(execution, value, index), depth + 1) ?? null,
    );
  }
  if (value instanceof ElementReference) {
    return exportValue(execution, elementFor(execution, value.container, value.index), depth + 1);
  }
  if (value instanceof VariableReference) {
    return value.frame.ended && !dialect.keepsVariables
      ? undefined
      : exportValue(execution, value.frame.registers[value.register], depth + 1);
  }
  return { path: value.node.path };
}

/** For the host, a name in a package is resolved in every dialect. */
function elementFor(execution: Execution, { elements }: AmlPackage, index: number): Value | undefined {
  const element = elements[index];
  return element instanceof NamedElement ? readNamed(execution, element) : element;
}

/** Checks and copies a value from the host. `what` names it for messages. */
export function fromHost(execution: Execution, value: unknown, what: string): Value {
  if (typeof value !== 'object') return importValue(execution, value, what, 0);
  return building(execution, () => importValue(execution, value, what, 0));
}

function importValue(execution: Execution, value: unknown, what: string, depth: number): Value {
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
    checkNesting(execution, depth);
    const result = heap.package(value.length);
    value.forEach((element: unknown, index) => {
      if (element !== null) result.elements[index] = importValue(execution, element, what, depth + 1);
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

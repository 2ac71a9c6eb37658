import type { Int } from '../core/integer.js';
import type { NamePath } from '../core/name.js';
import type { Node } from './node.js';
import type { NamedObject } from './objects.js';

/** Anything that a name, a variable or a package element can hold. */
export type Value =
  Int | AmlString | AmlBuffer | AmlPackage | AmlReference | TableHandle | DebugObject | NamedObject;

/** The types that convert into each other (ACPI 6.5, 19.3.5.7). */
export type Computational = Int | AmlString | AmlBuffer;

export type AmlReference = NodeReference | VariableReference | ElementReference | ByteReference;

/** A string is wrapped in an object because `Index` can change it in place. One character is one byte. */
export class AmlString {
  readonly type = 'String';
  constructor(public text: string) {}
}

export class AmlBuffer {
  readonly type = 'Buffer';
  constructor(public bytes: Uint8Array) {}
}

export class AmlPackage {
  readonly type = 'Package';
  constructor(readonly elements: (Value | NamedElement | undefined)[]) {}
}

/** A package element that is a name. It is kept as a name, since its object may not exist yet or may change. */
export class NamedElement {
  node: Node | undefined = undefined;
  constructor(
    readonly scope: Node,
    readonly name: NamePath,
  ) {}
}

/** `RefOf` a name. */
export class NodeReference {
  readonly type = 'Reference';
  constructor(readonly node: Node) {}
}

/** A method's locals and arguments. A reference holds this and not the frame, so it keeps no caller alive. */
export class MethodVariables {
  ended = false;
  constructor(readonly registers: (Value | undefined)[]) {}
}

/** `RefOf` a local or an argument. */
export class VariableReference {
  readonly type = 'Reference';
  constructor(
    readonly variables: MethodVariables,
    readonly register: number,
  ) {}
}

/** `Index` into a package. */
export class ElementReference {
  readonly type = 'Reference';
  constructor(
    readonly container: AmlPackage,
    readonly index: number,
  ) {}
}

/** `Index` into a buffer or a string. */
export class ByteReference {
  readonly type = 'Reference';
  constructor(
    readonly container: AmlBuffer | AmlString,
    readonly index: number,
  ) {}
}

/** What `Load` gave before ACPI 6.4, for `Unload` to take. */
export class TableHandle {
  readonly type = 'DDBHandle';
  valid = true;
  constructor(readonly tableIndex: number) {}
}

export class DebugObject {
  readonly type = 'Debug';
}

export function isComputational(value: unknown): value is Computational {
  return (
    typeof value === 'number' ||
    typeof value === 'bigint' ||
    value instanceof AmlString ||
    value instanceof AmlBuffer
  );
}

export function isData(value: unknown): value is Computational | AmlPackage {
  return isComputational(value) || value instanceof AmlPackage;
}

export function isReference(value: Value | undefined): value is AmlReference {
  // Reading `type` from objects of so many shapes would be slower.
  return (
    value instanceof ElementReference ||
    value instanceof ByteReference ||
    value instanceof NodeReference ||
    value instanceof VariableReference
  );
}

export function typeOf(value: Value): Exclude<Value, Int>['type'] | 'Integer' {
  return typeof value === 'object' ? value.type : 'Integer';
}

/** Names a value's type for a message, such as "an Integer" or "a Package". */
export function describeType(value: Value): string {
  const type = typeOf(value);
  return `${/^[AEIO]/.test(type) ? 'an' : 'a'} ${type}`;
}

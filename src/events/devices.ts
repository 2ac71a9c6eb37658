import { AmlError } from '../core/error.js';
import { decodeEisaId } from '../core/identifiers.js';
import { parseName, toSegment } from '../core/name.js';
import type { Interpreter } from '../interpreter/interpreter.js';
import type { Procedure } from '../interpreter/threads/procedure.js';
import type { HostValue } from '../interpreter/values/host-values.js';
import { followAlias } from '../namespace/namespace.js';
import type { Node } from '../namespace/node.js';
import { Container, Method } from '../namespace/objects.js';

// These helpers evaluate a device's objects as an operating system does: a failure becomes a diagnostic.

export const EMBEDDED_CONTROLLER_ID = 'PNP0C09';

/** Bits of `_STA` (ACPI 6.5, 6.3.7). */
export const PRESENT = 1n;
export const FUNCTIONING = 8n;

export function childNamed(node: Node, name: string): Node | undefined {
  const child = node.child(toSegment(name));
  return child && followAlias(child);
}

/** Finds a path that came from firmware, which can spell names that the host's paths cannot. */
export function nodeAt({ namespace }: Interpreter, path: string): Node | undefined {
  return parseName(path) && namespace.lookUp(path);
}

export function isDevice({ object }: Node): boolean {
  return object instanceof Container && object.type === 'Device';
}

/** Reports a failure of `procedure` as a diagnostic, and returns `undefined`. A cancellation is still thrown. */
export function* tolerate<T>(
  interpreter: Interpreter,
  procedure: Procedure<T>,
  consequence: string,
): Procedure<T | undefined> {
  try {
    return yield* procedure;
  } catch (error) {
    if (!(error instanceof AmlError) || interpreter.scheduler.current?.cancellation) throw error;
    // If the enclosing AML has used up its step budget, this throws, so that the limit is not swallowed.
    interpreter.meter.check();
    interpreter.host.report(error, consequence);
    return undefined;
  }
}

/** Like an operating system, it passes a method only as many arguments as that declares. */
export function callWithDeclaredArgs(
  interpreter: Interpreter,
  node: Node,
  ...args: number[]
): Procedure<HostValue> {
  const count = node.object instanceof Method ? node.object.argumentCount : 0;
  return interpreter.evaluate(
    node,
    Array.from({ length: count }, (_, index) => args[index] ?? 0),
  );
}

/** Evaluates an optional object. Returns `undefined` when it is missing or fails. */
export function* tryEvaluate(
  interpreter: Interpreter,
  node: Node | undefined,
  ...args: number[]
): Procedure<HostValue> {
  return (
    node &&
    (yield* tolerate(
      interpreter,
      callWithDeclaredArgs(interpreter, node, ...args),
      `the failure of ${node.path} was ignored`,
    ))
  );
}

export function* tryEvaluateInteger(
  interpreter: Interpreter,
  node: Node | undefined,
): Procedure<bigint | undefined> {
  const value = yield* tryEvaluate(interpreter, node);
  return typeof value === 'bigint' ? value : undefined;
}

/** Whether `_STA` says that the device is present, and no device above it hides its children. */
export function* isPresent(interpreter: Interpreter, device: Node): Procedure<boolean> {
  for (let node: Node | undefined = device; node; node = node.parent) {
    const status = (yield* tryEvaluateInteger(interpreter, childNamed(node, '_STA'))) ?? PRESENT;
    if (!(status & (node === device ? PRESENT : PRESENT | FUNCTIONING))) return false;
  }
  return true;
}

/** Whether the device's `_HID`, or one in its `_CID`, is among `ids`. */
export function* hasId(interpreter: Interpreter, device: Node, ids: readonly string[]): Procedure<boolean> {
  for (const name of ['_HID', '_CID']) {
    const value = yield* tryEvaluate(interpreter, childNamed(device, name));
    if (decodeIds(value).some((id) => ids.includes(id))) return true;
  }
  return false;
}

/** The IDs in the value of a `_HID` or `_CID`. */
export function decodeIds(value: HostValue): string[] {
  return (Array.isArray(value) ? value : [value]).flatMap((id) => {
    if (typeof id === 'bigint') return [decodeEisaId(id)];
    return typeof id === 'string' ? [id] : [];
  });
}

/** The path in a package element that refers to an object. Any other element gives none. */
export function pathsOf(value: unknown): string[] {
  return typeof value === 'object' && value !== null && 'path' in value ? [String(value.path)] : [];
}

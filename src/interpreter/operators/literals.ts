import { copyBytes } from '../../core/bytes.js';
import { AmlError } from '../../core/error.js';
import { AmlBuffer, NamedElement, type AmlPackage, type Value } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';
import { BufferField, FieldUnit } from '../../namespace/objects.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { copyValue } from '../access/copy.js';
import { integerOperand, rawOperand } from '../access/operands.js';
import { readNode, resolveElement } from '../access/read.js';
import type { Instruction, Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import type { Execution } from '../execution.js';
import type { Frame } from '../frame.js';
import type { Procedure } from '../threads/procedure.js';

/** If the initialiser is longer than the declared size, it sets the size (ACPI 6.5, 19.6.10). */
export function bufferLiteral({ listStart, end }: Term): Operator {
  const given = end - listStart;
  return (frame, { a }) => {
    const result = frame.interpreter.heap.buffer(Math.max(Number(integerOperand(frame, a)), given));
    copyBytes(frame.code.source.bytes, listStart, result.bytes, given);
    return result;
  };
}

export function stringLiteral(term: Term): Operator {
  const { text } = term.operand(0);
  return ({ interpreter }) => interpreter.heap.string(text);
}

/** Stands for a `Buffer` that nothing can change or keep. It costs as much as a new one. */
export function sharedBuffer(bytes: Uint8Array): Operator {
  const shared = new AmlBuffer(bytes);
  return ({ interpreter }) => {
    interpreter.heap.admitBuffer(bytes.length);
    return shared;
  };
}

/** The terms that ACPICA takes as elements without running them, besides integer constants. */
const PLAIN_ELEMENTS: ReadonlySet<OpName> = new Set([
  'String',
  'Buffer',
  'Package',
  'VarPackage',
  'NamePath',
  'Revision',
  'Local',
  'Arg',
  'Debug',
]);

/** ASL lets an expression be an element of a package, but AML's grammar does not (ACPI 6.5, 20.2.5.4). */
export function isComputedElement({ role, opcode }: Term): boolean {
  return role === 'element' && opcode.kind !== 'constant' && !PLAIN_ELEMENTS.has(opcode.name);
}

/** ACPICA stops at a computed element. A table's `Name` then keeps the elements before it, and other code fails. */
export function packageLiteral({ operands, parent }: Term): Operator {
  const computed = operands.findIndex(isComputedElement) - 1;
  if (computed < 0) return makePackage;
  const isNamed = parent?.opcode === OPCODES.Name;
  return (frame, instruction) => {
    if (frame.interpreter.dialect.computesElements) return makePackage(frame, instruction);
    const result = fillPackage(frame, instruction, computed);
    if (computed >= result.elements.length) return result;
    const error = new AmlError('AE_SUPPORT', `element ${computed} of a Package is an expression`);
    if (frame.method || !isNamed) throw error;
    frame.execution.report(error, 'it and the later elements stay empty');
    return result;
  };
}

const makePackage: Operator = (frame, instruction) =>
  fillPackage(frame, instruction, instruction.operandCount - 1);

/** Elements past the count are dropped. */
function fillPackage(frame: Frame, instruction: Instruction, given: number): AmlPackage {
  const result = frame.interpreter.heap.package(Number(integerOperand(frame, instruction.a)));
  const count = Math.min(result.elements.length, given);
  for (let index = 0; index < count; index++) {
    const value = (result.elements[index] = element(frame, instruction.operand(index + 1)));
    if (!frame.method && value instanceof NamedElement && !frame.interpreter.dialect.namesArePaths)
      (frame.execution.namedElements ??= []).push({ container: result, index });
  }
  return result;
}

/** In a method a name is bound now. Outside one it is bound when first used, as it may be declared later. */
function element(frame: Frame, operand: Operand): Value | NamedElement {
  if (operand.opcode !== OPCODES.NamePath) return ownValue(frame, operand);
  const named = new NamedElement(frame.scope, operand.name);
  const { namespace, dialect } = frame.interpreter;
  const node = frame.method && !dialect.namesArePaths ? resolveElement(namespace, named) : undefined;
  return node && isField(node) ? readNode(frame.execution, node) : named;
}

function isField({ object }: Node): boolean {
  return object instanceof FieldUnit || object instanceof BufferField;
}

/** As in ACPICA, a field that a table's package names is read once, when the table's code has run. */
export function* readFieldElements(execution: Execution): Procedure<void> {
  const { namespace, meter } = execution.interpreter;
  for (const { container, index } of execution.namedElements ?? []) {
    const named = container.elements[index];
    const node = named instanceof NamedElement ? namespace.find(named.scope, named.name) : undefined;
    if (!node || !isField(node)) continue;
    try {
      container.elements[index] = yield* execution.attempt(() => readNode(execution, node));
    } catch (error) {
      // The element stays a name, so the failure shows where the element is used.
      if (!(error instanceof AmlError) || execution.thread.cancellation) throw error;
      execution.journal.forget(0);
      meter.check();
    }
  }
}

/** The operand's value, as an object that nothing else refers to. */
export function ownValue(frame: Frame, operand: Operand): Value {
  const value = rawOperand(frame, operand);
  return operand.fresh ? value : copyValue(frame.execution, value);
}

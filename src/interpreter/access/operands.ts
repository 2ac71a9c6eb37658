import { AmlError } from '../../core/error.js';
import { isInt, type Int } from '../../core/integer.js';
import { formatName } from '../../core/name.js';
import {
  describeType,
  ElementReference,
  isComputational,
  NodeReference,
  type Computational,
  type Value,
} from '../../namespace/data.js';
import { followAlias } from '../../namespace/namespace.js';
import { isImmediate, OPCODES } from '../../parser/opcodes.js';
import { FIRST_ARG, type Operand } from '../code/operand.js';
import type { Frame } from '../frame.js';
import { asInteger, COMPUTATIONAL } from '../values/convert.js';
import { readElement, readNode } from './read.js';

/** Returns what is in the operand's register or constant, without any check or conversion. */
export function peek(frame: Frame, operand: Operand): Value | undefined {
  return operand.register < 0 ? operand.constant : frame.registers[operand.register];
}

/** Returns the operand without following references. An unset variable is an error, or 0 in slack mode. */
export function rawOperand(frame: Frame, operand: Operand): Value {
  return peek(frame, operand) ?? missing(frame, operand);
}

/** Like `rawOperand`, but returns `undefined` for a missing value if the dialect allows one to be passed on. */
export function optionalRawOperand(frame: Frame, operand: Operand): Value | undefined {
  return (
    peek(frame, operand) ?? (frame.interpreter.dialect.passesNothing ? undefined : missing(frame, operand))
  );
}

/** Returns the operand's value: a name is read and, as in ACPICA, an `Index` into a package gives its element. */
export function resolvedOperand(frame: Frame, operand: Operand): Value {
  if (operand.site) return readNode(frame.execution, operand.site.get(frame.scope));
  const value = rawOperand(frame, operand);
  return value instanceof ElementReference && operand.isTemporary
    ? readElement(frame.execution, value)
    : value;
}

/** Returns the operand as an Integer, converting a String or Buffer if the dialect does so. */
export function integerOperand(frame: Frame, operand: Operand): Int {
  const value = peek(frame, operand);
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  if (frame.interpreter.dialect.convertsOperands)
    return asInteger(frame.interpreter, computationalOperand(frame, operand));
  const other = operand.site ? resolvedOperand(frame, operand) : rawOperand(frame, operand);
  if (!isInt(other)) throw badOperand(frame, operand, 'an Integer', other);
  return other;
}

/** Like `resolvedOperand`, but the value must be an Integer, String or Buffer (ComputationalData). */
export function computationalOperand(frame: Frame, operand: Operand): Computational {
  const value = resolvedOperand(frame, operand);
  if (!isComputational(value)) throw badOperand(frame, operand, COMPUTATIONAL, value);
  return value;
}

/** Returns the object that a name, or a reference to one, stands for. A field is returned as it is, not read. */
export function objectOperand(frame: Frame, operand: Operand): Value {
  if (operand.site) return operand.site.get(frame.scope).object;
  const value = resolvedOperand(frame, operand);
  return value instanceof NodeReference ? value.node.object : value;
}

export function badOperand(
  frame: Frame,
  operand: Operand,
  wanted: string,
  value: Value,
  code: AmlError['code'] = 'AE_AML_OPERAND_TYPE',
): AmlError {
  const reason = `${frame.current.opcode.name} needs ${wanted}, but ${describeOperand(operand)}`;
  const path =
    pathOf(frame, operand) ?? (typeof value === 'object' && 'node' in value ? value.node.path : undefined);
  return new AmlError(code, `${reason} is ${describeType(value)}`, { path });
}

export function unsetVariable(register: number): AmlError {
  return register < FIRST_ARG
    ? new AmlError('AE_AML_UNINITIALIZED_LOCAL', `Local${register} is read before it is set`)
    : new AmlError('AE_AML_UNINITIALIZED_ARG', `Arg${register - FIRST_ARG} is read, but was not passed`);
}

function missing(frame: Frame, operand: Operand): Value {
  if (!operand.isVariable) {
    throw new AmlError('AE_AML_NO_RETURN_VALUE', `${describeOperand(operand)} is used, but there is none`, {
      path: pathOf(frame, operand),
    });
  }
  if (!frame.interpreter.slack) throw unsetVariable(operand.register);
  return (frame.registers[operand.register] = 0);
}

/** The path of the object that an operand names, or of the method that it calls. The search costs no steps. */
export function pathOf({ interpreter, scope }: Frame, { opcode, name }: Operand): string | undefined {
  if (opcode !== OPCODES.NamePath && opcode !== OPCODES.Call) return undefined;
  const node = interpreter.namespace.findDeclared(scope, name);
  return node && followAlias(node).path;
}

/** Names an operand for a message. */
export function describeOperand({ opcode, name, register }: Operand): string {
  if (opcode === OPCODES.NamePath) return formatName(name);
  if (opcode === OPCODES.Local) return `Local${register}`;
  if (opcode === OPCODES.Arg) return `Arg${register - FIRST_ARG}`;
  if (opcode === OPCODES.Call) return `the result of ${formatName(name)}`;
  const literal = opcode.list !== undefined || opcode.operands.every(isImmediate);
  return literal ? 'its operand' : `the result of ${opcode.name}`;
}

import type { Int } from '../core/integer.js';
import type { NamePath } from '../core/name.js';
import { OPCODES, type Opcode, type OpName } from '../parser/opcodes.js';
import type { Term } from '../parser/term.js';

/** The bits in one step of the operator's index, and the bits of its field. `CreateField` is told its width. */
export const BUFFER_FIELDS: Readonly<Partial<Record<OpName, readonly [step: number, bits?: number]>>> = {
  CreateBitField: [1, 1],
  CreateByteField: [8, 8],
  CreateWordField: [8, 16],
  CreateDWordField: [8, 32],
  CreateQWordField: [8, 64],
  CreateField: [1],
};

export function isConstant({ opcode }: Term): boolean {
  return opcode === OPCODES.String || opcode.kind === 'constant';
}

/** Gives `undefined` for anything but an integer constant. `Ones` has all 64 bits. */
export function integerOf(term: Term): Int | undefined {
  return term.opcode.kind === 'constant' ? (term.operands[0] ?? term).value : undefined;
}

/** Like `integerOf`, for a size or an index. */
export function constantValue(term: Term): number | undefined {
  const value = integerOf(term);
  return value === undefined ? undefined : Number(value);
}

/** Lists a term and all those within it, in the order of evaluation. */
export function termsOf(root: Term): Term[] {
  const terms = [];
  for (let term = root.firstEvaluated; term !== root; term = term.nextEvaluated ?? root) terms.push(term);
  terms.push(root);
  return terms;
}

/** Gives the name that a `CondRefOf` asks for. */
export function probedBy({ opcode, operands }: Term): NamePath | undefined {
  return opcode === OPCODES.CondRefOf && operands[0]?.opcode === OPCODES.NamePath
    ? operands[0].name
    : undefined;
}

/** The null name has the same encoding as `Zero`. */
export function isNullTarget(term: Term): boolean {
  return term.role === 'target' && term.opcode === OPCODES.Zero;
}

/** Whether the operator does nothing but give a value. */
export function isPureOperator({ opcode, operands }: Term): boolean {
  if (opcode.kind === 'active') return false;
  return operands.every((operand) => operand.role !== 'target' || isNullTarget(operand));
}

/** Whether a statement with this opcode creates one named object. Fields are not counted. */
export function declaresName(opcode: Opcode): boolean {
  if (opcode.list === 'fields' || opcode === OPCODES.Scope || opcode === OPCODES.External) return false;
  return opcode.operands.includes('name');
}

/** The operand that names the object which a statement creates. */
export function declaredName({ opcode, operands }: Term): Term | undefined {
  return declaresName(opcode) ? operands[opcode.operands.lastIndexOf('name')] : undefined;
}

/** Whether its operator stores to the operand. A store to `Index (X, ...)` counts as one to `X`. */
export function isWritten(term: Term): boolean {
  let target = term;
  while (target.parent?.opcode === OPCODES.Index && target.parent.operands[0] === target)
    target = target.parent;
  const { parent, role } = target;
  if (parent?.opcode === OPCODES.Increment || parent?.opcode === OPCODES.Decrement) return true;
  const isStore = parent?.opcode === OPCODES.Store || parent?.opcode === OPCODES.CopyObject;
  return role === 'target' || (isStore && parent.operands[1] === target);
}

import type { Node } from '../../namespace/node.js';
import { Instruction, Op, Operand } from './instruction.js';

/** The dispatch loop does these itself, and minds the journal when it does. */
const CONTROL: ReadonlySet<Op> = new Set([Op.Call, Op.Return, Op.Branch]);

/**
 * What to run after the wait of `instruction`. Other threads and the host act meanwhile, so its names keep
 * the objects that they have now, and it takes no fast path, which would pass the journal by.
 */
export function resumption(instruction: Instruction, scope: Node): Instruction {
  const { op, operands } = instruction;
  if (CONTROL.has(op) || (op === Op.Operator && !operands.some(({ site }) => site))) return instruction;
  const copy = Object.assign(new Instruction(instruction.statement), instruction);
  copy.op = Op.Operator;
  copy.operands = operands.map((operand) => pinned(operand, scope));
  copy.a = copy.operand(0);
  copy.b = copy.operand(1);
  return copy;
}

function pinned(operand: Operand, scope: Node): Operand {
  const { term, register, constant, site } = operand;
  return site ? new Operand(term, register, constant, site.pinned(scope)) : operand;
}

import type { Node } from '../../namespace/node.js';
import { Instruction, Op } from './instruction.js';
import { nameOperand, type Operand } from './operand.js';

/** These instructions need no copy: the dispatch loop runs them itself, and uses the journal when it does. */
const CONTROL: ReadonlySet<Op> = new Set([Op.Call, Op.Return, Op.Branch]);

/**
 * Returns the instruction to replay after `instruction` has waited. Other threads and the host may act during
 * the wait, so its names are pinned to their present nodes. Its fast path is turned off, since that bypasses
 * the journal.
 */
export function resumption(instruction: Instruction, scope: Node): Instruction {
  const { op, a, b, rest } = instruction;
  if (CONTROL.has(op) || (op === Op.Operator && ![a, b, ...rest].some(({ site }) => site)))
    return instruction;
  const copy = Object.assign(new Instruction(instruction.statement), instruction);
  copy.op = Op.Operator;
  copy.a = pinned(a, scope);
  copy.b = pinned(b, scope);
  copy.rest = rest.map((operand) => pinned(operand, scope));
  return copy;
}

function pinned(operand: Operand, scope: Node): Operand {
  return operand.site ? nameOperand(operand.name, operand.site.pinned(scope)) : operand;
}

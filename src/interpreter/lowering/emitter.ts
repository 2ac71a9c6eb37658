import { OPCODES } from '../../parser/opcodes.js';
import { NO_NAME, type Term } from '../../parser/term.js';
import type { Code } from '../code/code.js';
import { Instruction, Op, type CodeBlock, type Operator, type CodeStatement } from '../code/instruction.js';
import { DISCARD, LAST_VALUE, NO_OPERAND, temporaryOperand, type Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Interpreter } from '../interpreter.js';

/** Collects the instructions of one statement. It keeps the operands and the temporaries as two stacks. */
export class Emitter {
  readonly statement: CodeStatement;
  last: Instruction | undefined = undefined;
  /** The first instruction whose term ends after `from`. */
  resume: Instruction | undefined = undefined;
  /** The operands that wait for their operator. Those of the term being lowered start at `height`. */
  private readonly operands = [NO_OPERAND, NO_OPERAND, NO_OPERAND, NO_OPERAND];
  private height = 0;
  private top: number;

  constructor(
    readonly interpreter: Interpreter,
    readonly code: Code,
    private readonly stub: Instruction,
    readonly block: CodeBlock,
    /** The offset up to which the statement has already run. */
    private readonly from: number,
  ) {
    this.statement = stub.statement;
    this.top = block.base;
  }

  /** Appends an instruction, which runs after the one emitted before it. */
  emit(op: Op, run: Operator, term?: Term, a = NO_OPERAND, b = NO_OPERAND, result = DISCARD): Instruction {
    const instruction = fill(this.last ? new Instruction(this.statement) : this.stub, op, run, a);
    instruction.b = b;
    instruction.result = instruction.extraResult = result;
    if (term) {
      instruction.opcode = term.opcode;
      instruction.offset = term.offset;
      if (term.end > this.from) this.resume ??= instruction;
    }
    if (this.last) this.last.next = instruction;
    return (this.last = instruction);
  }

  /** Appends an instruction that has the operands of the term being lowered. */
  emitOperator(op: Op, run: Operator, term: Term, result = DISCARD): Instruction {
    let count = term.operands.length;
    const a = count > 0 ? this.operand(0) : NO_OPERAND;
    const b = count > 1 ? this.operand(1) : NO_OPERAND;
    const instruction = this.emit(op, run, term, a, b, result);
    while (count > 2 && term.operand(count - 1).role === 'target') count--;
    if (count > 2) instruction.rest = this.operands.slice(this.height + 2, this.height + count);
    return instruction;
  }

  /** Makes an instruction that only a jump reaches. */
  emitJumpTarget(op: Op, run: Operator, next: Instruction, a: Operand): Instruction {
    const instruction = fill(new Instruction(this.statement), op, run, a);
    instruction.next = next;
    return instruction;
  }

  /** Takes the operands of `term` off the stack. `operand` gives them until the next `pushOperand`. */
  popOperands(term: Term): void {
    this.height -= term.operands.length;
  }

  operand(index: number): Operand {
    return this.operands[this.height + index] ?? NO_OPERAND;
  }

  pushOperand(operand: Operand): void {
    this.operands[this.height++] = operand;
  }

  /** Takes a register for a value of `term`. */
  temporary(term: Term, fresh = false): Operand {
    const { code, interpreter } = this;
    const { opcode } = term;
    const register = this.top++;
    if (code.registerCount < this.top) code.registerCount = this.top;
    const { name } = opcode === OPCODES.Call ? term.operand(0) : term;
    return name === NO_NAME
      ? temporaryOperand(opcode, register, name, fresh)
      : interpreter.recentNames.value(opcode, register, name);
  }

  /** Gives back the register that was taken last. */
  freeTemporary(): void {
    this.top--;
  }

  /** Frees the temporaries of the term's operands, and gives the place for its value. A statement needs none. */
  resultOf(term: Term, fresh = false): Operand | undefined {
    for (let i = 0; i < term.operands.length; i++) if (this.operand(i).isTemporary) this.top--;
    return term.parent && this.temporary(term, fresh);
  }
}

/** The register of what `resultOf` gave. */
export function registerOf(result: Operand | undefined, { opcode }: Term): number {
  return result?.register ?? (opcode.hasValue ? LAST_VALUE : DISCARD);
}

function fill(instruction: Instruction, op: Op, run: Operator, a: Operand): Instruction {
  instruction.op = op;
  instruction.cost = COST.instruction;
  instruction.run = run;
  instruction.a = a;
  return instruction;
}

import type { Term } from '../../parser/term.js';
import type { Code } from '../code/code.js';
import {
  DISCARD,
  Instruction,
  NO_OPERAND,
  NO_OPERANDS,
  NO_TERM,
  Op,
  Operand,
  type CodeBlock,
  type Operator,
  type CodeStatement,
} from '../code/instruction.js';
import { COST } from '../costs.js';
import type { Interpreter } from '../interpreter.js';

/** Collects the instructions of one statement, and hands out its temporaries as a stack. */
export class Emitter {
  readonly statement: CodeStatement;
  last: Instruction | undefined = undefined;
  private top: number;

  constructor(
    readonly interpreter: Interpreter,
    readonly code: Code,
    private readonly stub: Instruction,
    readonly block: CodeBlock,
  ) {
    this.statement = stub.statement;
    this.top = block.base;
  }

  /** Appends an instruction, which runs after the one emitted before it. */
  emit(op: Op, run: Operator, term = NO_TERM, operands = NO_OPERANDS, result = DISCARD): Instruction {
    const instruction = fill(
      this.last ? new Instruction(this.statement) : this.stub,
      op,
      run,
      term,
      operands,
    );
    instruction.result = instruction.extraResult = result;
    if (this.last) this.last.next = instruction;
    return (this.last = instruction);
  }

  /** Makes an instruction that only a jump reaches. */
  emitJumpTarget(op: Op, run: Operator, next: Instruction, operands = NO_OPERANDS): Instruction {
    const instruction = fill(new Instruction(this.statement), op, run, NO_TERM, operands);
    instruction.next = next;
    return instruction;
  }

  push(term: Term): Operand {
    this.code.reserveRegisters(this.top + 1);
    return new Operand(term, this.top++, undefined, undefined);
  }

  pop(operands: readonly Operand[]): void {
    for (let i = 0; i < operands.length; i++) if (operands[i]?.isTemporary) this.top--;
  }
}

function fill(instruction: Instruction, op: Op, run: Operator, term: Term, operands: readonly Operand[]) {
  instruction.op = op;
  instruction.cost = COST.instruction;
  instruction.run = run;
  instruction.term = term;
  instruction.operands = operands;
  instruction.a = operands[0] ?? NO_OPERAND;
  instruction.b = operands[1] ?? NO_OPERAND;
  return instruction;
}

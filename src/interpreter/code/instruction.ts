import type { Value } from '../../namespace/data.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Frame } from '../frame.js';
import { DISCARD, NO_OPERAND, type Operand } from './operand.js';

/**
 * Selects an instruction's fast path in the dispatch loop. Where that does not apply, the loop calls the
 * operator.
 */
export enum Op {
  Operator,
  Decode,
  /** Stands for the first instruction of a statement that has a probe. */
  Probed,
  Jump,
  Branch,
  Loop,
  Callee,
  Call,
  Return,
  Name,
  StoreName,
  Target,
  Move,
  Add,
  Subtract,
  And,
  Or,
  XOr,
  Increment,
  Decrement,
  Equal,
  Less,
  Greater,
  Index,
  /** An `Index` whose `DerefOf` follows. */
  Element,
}

/**
 * Runs an instruction in the general case, where no fast path applies. The result goes to its `result`
 * register.
 */
export type Operator = (frame: Frame, instruction: Instruction) => Value | undefined;

/** An operator that has no value. */
export type Action = (frame: Frame, instruction: Instruction) => undefined;

export const NO_OPERANDS: readonly Operand[] = [];
export const doNothing: Operator = () => undefined;

/** A run of statements: the body of a table, method, scope, `If`, `Else` or `While`. */
export class CodeBlock {
  constructor(
    readonly end: number,
    /** Where control goes from the end. */
    readonly exit: Instruction,
    /** The first register that the block may use. Those below it hold the state of enclosing blocks. */
    readonly base: number,
    readonly depth: number,
    readonly loop: LoopExits | undefined,
  ) {}

  inner(end: number, exit: Instruction, base = this.base, loop = this.loop): CodeBlock {
    return new CodeBlock(end, exit, base, this.depth + 1, loop);
  }
}

export interface LoopExits {
  readonly onBreak: Instruction;
  readonly onContinue: Instruction;
  /** The scope to restore when `Break` or `Continue` jumps out of a `Scope` or `Device` body within the loop. */
  readonly savedScope: Operand | undefined;
}

/** A statement's position in the code, and how it was decoded. */
export class CodeStatement {
  /** The code that follows it, once its end is known. */
  after: Instruction | undefined = undefined;
  /** The instruction that starts the statement, or each round of a `While`. */
  first: Instruction | undefined = undefined;
  /** Tells the observer of the statement, and leads on to a copy of `first`. */
  probe: Instruction | undefined = undefined;
  /** The next in its code's list of statements that have no probes yet. */
  nextUnprobed: CodeStatement | undefined = undefined;

  constructor(
    readonly offset: number,
    readonly block: CodeBlock | undefined,
  ) {}
}

/**
 * All instructions have one shape, which keeps the dispatch loop's property loads cheap. None refers to a
 * `Term`, so a statement's tree is garbage as soon as it is lowered.
 */
export class Instruction {
  op = Op.Decode;
  /** The steps that running it adds to the clock. */
  cost = 0;
  run = doNothing;
  /** The opcode and the offset of its term. One that has no term has `Noop`, and its statement's offset. */
  opcode = OPCODES.Noop;
  offset: number;
  /** The first two operands. */
  a = NO_OPERAND;
  b = NO_OPERAND;
  /** The further operands, without targets. */
  rest = NO_OPERANDS;
  result = DISCARD;
  /** A second register for an Integer result: this is how `Add (a, b, Local0)` is one instruction. */
  extraResult = DISCARD;
  next: Instruction;
  /** Where a `Branch` goes when its predicate is false. */
  otherwise: Instruction;

  constructor(readonly statement: CodeStatement) {
    this.offset = statement.offset;
    this.next = this;
    this.otherwise = this;
  }

  /** Whether its term is the whole statement, so that no other term uses its value. */
  get isStatement(): boolean {
    return this.offset === this.statement.offset;
  }

  get operandCount(): number {
    return this.a === NO_OPERAND ? 0 : this.b === NO_OPERAND ? 1 : 2 + this.rest.length;
  }

  operand(index: number): Operand {
    return index === 0 ? this.a : index === 1 ? this.b : (this.rest[index - 2] ?? NO_OPERAND);
  }

  /** The value of a byte, word or dword operand. */
  immediate(index: number): number {
    return Number(this.operand(index).constant);
  }
}

/** The instructions of a decoded statement in the order in which they run, up to the `Branch` of an `If` or `While`. */
export function instructionsOf(statement: CodeStatement): Instruction[] {
  const instructions: Instruction[] = [];
  for (let at = statement.probe?.next ?? statement.first; at?.statement === statement; at = at.next) {
    instructions.push(at);
    if (at.op === Op.Branch || at === at.next) break;
  }
  return instructions;
}

import type { Value } from '../../namespace/data.js';
import { ARG_COUNT, LOCAL_COUNT, OPCODES } from '../../parser/opcodes.js';
import { Term } from '../../parser/term.js';
import type { Frame } from '../frame.js';
import type { NameSite } from './name-site.js';

/** A frame's registers: the locals, the arguments, these two, and then the temporaries. */
export const FIRST_ARG = LOCAL_COUNT;
const VARIABLE_COUNT = FIRST_ARG + ARG_COUNT;
/** Holds the value of the last statement, for methods without `Return`. */
export const LAST_VALUE = VARIABLE_COUNT;
/** Takes the results that nobody reads. */
export const DISCARD = LAST_VALUE + 1;
export const FIRST_TEMPORARY = DISCARD + 1;
export const NO_REGISTER = -1;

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

/** Where an operand's value is: in a register, in `constant`, or (for an object's name) behind `site`. */
export class Operand {
  /** True when nothing else can refer to the value, so that storing it needs no copy. */
  fresh = false;

  constructor(
    readonly term: Term,
    readonly register: number,
    readonly constant: Value | undefined,
    readonly site: NameSite | undefined,
  ) {}

  get isVariable(): boolean {
    return this.register >= 0 && this.register < VARIABLE_COUNT;
  }

  get isTemporary(): boolean {
    return this.register >= FIRST_TEMPORARY;
  }

  /** Whether this is the null target or another integer constant. A store to either does nothing. */
  get isNullTarget(): boolean {
    return typeof this.constant === 'number' || typeof this.constant === 'bigint';
  }
}

/** The placeholder term of an instruction that has no term of its own. */
export const NO_TERM = new Term(OPCODES.Noop, 'statement', 0, undefined);
export const NO_OPERAND = new Operand(NO_TERM, NO_REGISTER, 0, undefined);
export const NO_OPERANDS: readonly Operand[] = [];
export const doNothing: Operator = () => undefined;

/** A run of statements: the body of a table, method, scope, `If`, `Else` or `While`. */
export interface CodeBlock {
  readonly end: number;
  /** Where control goes from the end. */
  readonly exit: Instruction;
  /** The first register that the block may use. Those below it hold the state of enclosing blocks. */
  readonly base: number;
  readonly depth: number;
  readonly loop: LoopExits | undefined;
}

export interface LoopExits {
  readonly onBreak: Instruction;
  readonly onContinue: Instruction;
  /** The scope to restore when `Break` or `Continue` jumps out of a `Scope` or `Device` body within the loop. */
  readonly savedScope: Operand | undefined;
}

/** A statement's position in the code, and how it was decoded. */
export class CodeStatement {
  root = NO_TERM;
  /** The code that follows it, once its end is known. */
  after: Instruction | undefined = undefined;
  /** Outside methods, a statement's failure is reported once. */
  reported = false;
  /** The instruction that starts the statement, or each round of a `While`. */
  first: Instruction | undefined = undefined;
  /** The `Branch` of an `If` or `While`. */
  test: Instruction | undefined = undefined;
  /** Tells the observer of the statement, and leads on to a copy of `first`. */
  probe: Instruction | undefined = undefined;

  constructor(
    readonly offset: number,
    readonly block: CodeBlock | undefined,
  ) {}
}

/** All instructions have one shape, which keeps the dispatch loop's property loads cheap. */
export class Instruction {
  op = Op.Decode;
  /** The steps that running it adds to the clock. */
  cost = 0;
  run = doNothing;
  term = NO_TERM;
  operands = NO_OPERANDS;
  /** The first two operands. */
  a = NO_OPERAND;
  b = NO_OPERAND;
  result = DISCARD;
  /** A second register for an Integer result: this is how `Add (a, b, Local0)` is one instruction. */
  extraResult = DISCARD;
  next: Instruction;
  /** Where a `Branch` goes when its predicate is false. */
  otherwise: Instruction;

  constructor(readonly statement: CodeStatement) {
    this.next = this;
    this.otherwise = this;
  }

  operand(index: number): Operand {
    return this.operands[index] ?? NO_OPERAND;
  }
}

import { VariableReference, type Value } from '../../namespace/data.js';
import type { CodeSource } from '../../namespace/objects.js';
import type { Frame } from '../frame.js';
import { Instruction, Op, CodeStatement, CodeBlock } from './instruction.js';
import { FIRST_TEMPORARY, LAST_VALUE } from './operand.js';
import type { NameSite } from './name-site.js';

/**
 * What a body of code belongs to. In a `postponing` table, `If` and `While` blocks run after the
 * declarations.
 */
export type CodeKind = 'method' | 'table' | 'postponing';

/** Each call needs empty registers, and copying them is quicker than filling them in. */
const BLANK_REGISTERS: readonly undefined[] = Array.from({ length: 256 });

/** A method's or a table's body. Each statement is decoded when execution first reaches it. */
export class Code {
  readonly entry: Instruction;
  /** Ends the code without a `Return`'s value. */
  readonly exit: Instruction;
  /** How many registers a new frame gets. The number grows as statements are decoded. */
  registerCount = FIRST_TEMPORARY;
  /** Roughly how many bytes of memory the decoded statements take. */
  size = 0;
  /** The latest of its names, which leads to the earlier ones. */
  lastSite: NameSite | undefined = undefined;
  /** The first of the decoded statements that `addProbes` has yet to see. */
  unprobed: CodeStatement | undefined = undefined;

  constructor(
    readonly kind: CodeKind,
    readonly source: CodeSource,
    start: number,
    readonly end: number,
    /** The interpreter's `generation` when this was made. */
    readonly generation: number,
  ) {
    const exit = (this.exit = new Instruction(new CodeStatement(start, undefined)));
    exit.op = Op.Return;
    exit.run = implicitResult;
    this.entry = continueAt(start, new CodeBlock(end, exit, FIRST_TEMPORARY, 0, undefined));
  }

  /** Stops counting the statements decoded so far. Call it only when none of them will run again. */
  forget(): void {
    this.size = 0;
    this.lastSite = this.unprobed = undefined;
  }

  newRegisters(): (Value | undefined)[] {
    const length = this.registerCount;
    return length <= BLANK_REGISTERS.length
      ? BLANK_REGISTERS.slice(0, length)
      : new Array<undefined>(length).fill(undefined);
  }
}

/**
 * Returns the instruction for the code at `offset`. As in ACPICA, a statement may overrun the end of its
 * block.
 */
export function continueAt(offset: number, block: CodeBlock): Instruction {
  return offset >= block.end ? block.exit : new Instruction(new CodeStatement(offset, block));
}

/** What a method gives when it ends without `Return`. */
function implicitResult(frame: Frame): Value | undefined {
  const { onEndWithoutReturn } = frame.interpreter;
  const entry = onEndWithoutReturn && entryThatReturns(frame);
  if (entry?.method && frame.method) onEndWithoutReturn?.(frame.method.node, entry.method.node);
  if (!frame.interpreter.slack) return undefined;
  const value = frame.registers[LAST_VALUE];
  return value instanceof VariableReference || value === undefined ? frame.caller && 0 : value;
}

/** Gives the outermost frame, if every call on the way to this one is the operand of a `Return`. */
function entryThatReturns(frame: Frame): Frame | undefined {
  let outer = frame;
  for (; outer.caller; outer = outer.caller) {
    const { next } = outer.caller.current;
    if (next.op !== Op.Return || !next.a.isTemporary) return undefined;
  }
  return outer;
}

import { VariableReference, type Value } from '../../namespace/data.js';
import type { CodeSource } from '../../namespace/objects.js';
import type { Frame } from '../frame.js';
import {
  FIRST_TEMPORARY,
  Instruction,
  LAST_VALUE,
  Op,
  CodeStatement,
  type CodeBlock,
} from './instruction.js';
import type { NameSite } from './name-site.js';

/**
 * What a body of code belongs to. In a `postponing` table, `If` and `While` blocks run after the
 * declarations.
 */
export type CodeKind = 'method' | 'table' | 'postponing';

const FIXED_REGISTERS: readonly undefined[] = Array.from({ length: FIRST_TEMPORARY });

/** A method's or a table's body. Each statement is decoded when execution first reaches it. */
export class Code {
  readonly entry: Instruction;
  /** The empty registers that each new frame copies. The list grows as statements are decoded. */
  readonly blankRegisters: (Value | undefined)[] = FIXED_REGISTERS.slice();
  /** Roughly how many bytes of memory the decoded statements take. */
  size = 0;
  sites: NameSite[] = [];
  /** The decoded statements that `addProbes` has yet to see. */
  readonly unprobed: CodeStatement[] = [];

  constructor(
    readonly kind: CodeKind,
    readonly source: CodeSource,
    start: number,
    readonly end: number,
    /** The interpreter's `generation` when this was made. */
    readonly generation: number,
  ) {
    const exit = new Instruction(new CodeStatement(start, undefined));
    exit.op = Op.Return;
    exit.run = implicitResult;
    this.entry = continueAt(start, { end, exit, base: FIRST_TEMPORARY, depth: 0, loop: undefined });
  }

  /** Stops counting the statements decoded so far. Call it only when none of them will run again. */
  forget(): void {
    this.size = 0;
    if (this.sites.length > 0) this.sites = [];
    while (this.unprobed.pop());
  }

  reserveRegisters(count: number): void {
    while (this.blankRegisters.length < count) this.blankRegisters.push(undefined);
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
  if (!frame.interpreter.slack) return undefined;
  const value = frame.registers[LAST_VALUE];
  return value instanceof VariableReference || value === undefined ? frame.caller && 0 : value;
}

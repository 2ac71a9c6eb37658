import { siteIn, type CallSite } from '../core/error.js';
import type { Value, MethodVariables } from '../namespace/data.js';
import type { Node, Owner } from '../namespace/node.js';
import type { Method } from '../namespace/objects.js';
import type { Code } from './code/code.js';
import type { Instruction } from './code/instruction.js';
import type { Execution } from './execution.js';
import type { Interpreter } from './interpreter.js';

/** One running method, or one table that is being loaded. */
export class Frame {
  readonly interpreter: Interpreter;
  readonly registers: (Value | undefined)[];
  /** The running instruction, or the next one. */
  current: Instruction;
  /** A method gets its owner when it first declares an object. */
  owner: Owner | undefined = undefined;
  holdsLock = false;
  /** What references to this frame's variables hold. It is created by the first `RefOf` of a variable. */
  variables: MethodVariables | undefined = undefined;

  constructor(
    readonly execution: Execution,
    readonly caller: Frame | undefined,
    readonly method: Method | undefined,
    readonly code: Code,
    public scope: Node,
  ) {
    this.interpreter = execution.interpreter;
    this.registers = code.newRegisters();
    this.current = code.entry;
  }

  get site(): CallSite {
    const { path } = this.method?.node ?? this.scope;
    return siteIn(this.code.source, path, this.current.statement.offset);
  }
}

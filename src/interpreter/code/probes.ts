import { OPCODES } from '../../parser/opcodes.js';
import { COST } from '../costs.js';
import type { Follower } from '../host.js';
import type { Code } from './code.js';
import { Instruction, instructionsOf, Op, type Action, type CodeStatement } from './instruction.js';
import { temporaryOperand } from './operand.js';

// Probes tell of statements, branches and the use of names. They are added to code that is already decoded,
// so they reach frames that are under way, and code that nobody watches has none to pay for.

/** Adds probes to the statements that were decoded since the last call. */
export function addProbes(code: Code): void {
  for (let statement = code.unprobed; statement; statement = statement.nextUnprobed) {
    for (const instruction of instructionsOf(statement)) {
      // A table's branches always have probes, because diagnostics are explained with their outcomes.
      if (instruction.op === Op.Branch && code.kind === 'method') probeBranch(instruction);
      probeName(instruction);
    }
    probeStatement(statement);
  }
  code.unprobed = undefined;
}

/** Each instruction becomes a probe that leads to a copy of itself, so whatever links to it stays right. */
export function addFollower(statement: CodeStatement, follower: Follower): void {
  for (const instruction of instructionsOf(statement)) {
    const { op, opcode, next } = instruction;
    if (op === Op.Target || op === Op.Jump || !(opcode.hasValue || opcode.operands.includes('term')))
      continue;
    if (opcode === OPCODES.Name && instruction.b.opcode === OPCODES.Immediate) continue;
    const copy = Object.assign(new Instruction(statement), instruction);
    if (op === Op.Element) copy.op = Op.Index;
    if (next === instruction) copy.next = copy;
    else if (op !== Op.Branch && op !== Op.Callee)
      copy.next = probe(
        statement,
        (frame) => {
          follower.after(frame, copy);
        },
        next,
      );
    Object.assign(
      instruction,
      probe(
        statement,
        (frame) => {
          follower.before(frame, copy);
        },
        copy,
      ),
    );
  }
}

export function probeBranch(test: Instruction): void {
  test.next = probe(test.statement, tookBranch, test.next);
  test.otherwise = probe(test.statement, leftBranch, test.otherwise);
}

/** Returns the instruction that does the work of `instruction` without announcing its statement again. */
export function pastProbe(instruction: Instruction): Instruction {
  return instruction.op === Op.Probed ? (instruction.statement.probe?.next ?? instruction) : instruction;
}

/** Whether the instruction only reports the use of a name by the one before it. */
export function isNameProbe({ run }: Instruction): boolean {
  return run === readName || run === wroteName || run === changedName;
}

/** The fast paths for names call no function that could tell the inspector, so a probe follows each. */
function probeName(instruction: Instruction): void {
  const { op, opcode, offset, result, statement, next } = instruction;
  const named = op === Op.StoreName ? instruction.b : instruction.a;
  const run = NAME_PROBES[op];
  if (!run || !named.site) return;
  // With the same offset, the probe is skipped when its instruction fails.
  instruction.next = Object.assign(probe(statement, run, next), {
    opcode,
    offset,
    a: named,
    b: temporaryOperand(opcode, result, named.name, false),
  });
}

/**
 * The first instruction becomes a detour through the probe to a copy of itself. Only its `op` changes, so a
 * frame that is in the middle of it can finish.
 */
function probeStatement(statement: CodeStatement): void {
  const { first } = statement;
  if (!first) return;
  statement.probe = probe(statement, reachedStatement, Object.assign(new Instruction(statement), first));
  first.op = Op.Probed;
}

/** A probe costs no steps, so that tracing does not change the clock. */
function probe(statement: CodeStatement, run: Action, next: Instruction): Instruction {
  const instruction = new Instruction(statement);
  instruction.op = Op.Operator;
  instruction.cost = -COST.operator;
  instruction.run = run;
  instruction.next = next;
  return instruction;
}

const reachedStatement: Action = (frame) => {
  if (frame.interpreter.probing) frame.interpreter.observer?.statement(frame);
  frame.interpreter.inspector?.statement(frame);
};

const readName = nameUse([false]);
const wroteName = nameUse([true]);
const changedName = nameUse([false, true]);
const NAME_PROBES: Partial<Record<Op, Action>> = {
  [Op.Name]: readName,
  [Op.StoreName]: wroteName,
  [Op.Increment]: changedName,
  [Op.Decrement]: changedName,
};

function nameUse(writes: readonly boolean[]): Action {
  return ({ interpreter: { inspector }, execution, registers, scope }, { a, b }) => {
    const node = inspector && a.site?.find(scope);
    if (node) for (const write of writes) inspector.used(execution, node, write, registers[b.register]);
  };
}

const tookBranch = branchOutcome(true);
const leftBranch = branchOutcome(false);

function branchOutcome(taken: boolean): Action {
  return (frame) => {
    const { interpreter, code, current } = frame;
    if (!frame.method) {
      const branches = (code.source.branches ??= new Map<number, boolean>());
      const { offset } = current.statement;
      // A loop that was entered ends with a false predicate.
      branches.set(offset, taken || branches.get(offset) === true);
    }
    if (interpreter.probing) interpreter.observer?.branch(frame, taken);
  };
}

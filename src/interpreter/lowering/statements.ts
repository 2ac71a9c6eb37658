import { AmlError } from '../../core/error.js';
import { OPCODES, type Opcode } from '../../parser/opcodes.js';
import { Reader } from '../../parser/reader.js';
import { readOpcode } from '../../parser/skim.js';
import type { Term } from '../../parser/term.js';
import { continueAt } from '../code/code.js';
import { doNothing, Op, type Instruction } from '../code/instruction.js';
import { LAST_VALUE, NO_OPERAND } from '../code/operand.js';
import { probeBranch } from '../code/probes.js';
import { operatorFor } from '../operators/index.js';
import { checkLoopTime, loopDeadline } from '../operators/loops.js';
import type { Emitter } from './emitter.js';
import { lowerOperands, lowerTerm } from './expressions.js';
import * as control from '../operators/control.js';

/** Emits a statement, and links it to the blocks within it and to the code after it. */
export function lowerStatement(emitter: Emitter, root: Term): void {
  if (root.opcode === OPCODES.While) return lowerWhile(emitter, root);
  lowerOperands(emitter, root);
  if (root.opcode === OPCODES.If) return lowerIf(emitter, root);

  const after = follow(emitter, root.end);
  switch (root.opcode.name) {
    case 'Scope':
    case 'Device':
    case 'Processor':
    case 'PowerResource':
    case 'ThermalZone':
      return lowerScope(emitter, root, after);
    case 'Break':
    case 'Continue':
      return lowerLoopExit(emitter, root);
    case 'Return':
      emitter.emitOperator(Op.Return, control.returnedValue, root);
      return;
    // An `Else` that is reached as a statement has no `If`.
    case 'Else':
    case 'External':
    case 'Noop':
    case 'BreakPoint':
      break;
    default:
      lowerTerm(emitter, root);
  }
  (emitter.last ?? emitter.emit(Op.Jump, doNothing, root)).next = after;
}

/** If the statement is an `If` or `While`, emits an instruction that postpones it, and returns true. */
export function postponeConditional(emitter: Emitter): boolean {
  const { offset } = emitter.statement;
  const conditional = bodyAt(emitter, offset, OPCODES.If);
  const body = conditional ?? bodyAt(emitter, offset, OPCODES.While);
  if (!body) return false;
  const { end } = (conditional && bodyAt(emitter, body.end, OPCODES.Else)) ?? body;
  emitter.emit(Op.Operator, control.postpone(offset, end)).next = follow(emitter, end);
  return true;
}

/**
 * If the statement is a method's `Return` with no operand, emits it and returns true. ACPICA runs the next
 * statement as the operand, even past the end of the block. The method then ends, unless that statement jumped.
 */
export function lowerBareReturn(emitter: Emitter): boolean {
  const { code, block, statement } = emitter;
  const next = statement.offset + 1;
  if (code.kind !== 'method' || code.source.bytes[statement.offset] !== OPCODES.Return.code) return false;
  const isLast = next === code.end;
  if (!isLast && readOpcode(new Reader(code.source.bytes, next, code.end))?.hasValue !== false) return false;
  const operand = isLast ? code.exit : continueAt(next, block.inner(next + 1, code.exit));
  emitter.emit(Op.Jump, doNothing).next = statement.after = operand;
  return true;
}

function lowerIf(emitter: Emitter, root: Term): void {
  const orElse = bodyAt(emitter, root.end, OPCODES.Else);
  const after = follow(emitter, (orElse ?? root).end);
  const { block } = emitter;
  const yes = continueAt(root.listStart, block.inner(root.end, after));
  branch(emitter, root, yes, orElse ? continueAt(orElse.start, block.inner(orElse.end, after)) : after);
}

function lowerWhile(emitter: Emitter, root: Term): void {
  const after = follow(emitter, root.end);
  const deadline = emitter.temporary(root);
  const start = emitter.emit(Op.Operator, loopDeadline, undefined, NO_OPERAND, NO_OPERAND, deadline.register);
  lowerOperands(emitter, root);
  const again = emitter.emitJumpTarget(Op.Loop, checkLoopTime, after, deadline);
  const loop = { onBreak: after, onContinue: again, savedScope: undefined };
  const body = emitter.block.inner(root.end, again, deadline.register + 1, loop);
  branch(emitter, root, continueAt(root.listStart, body), after);
  emitter.statement.first = again.next = start.next;
}

function branch(emitter: Emitter, root: Term, yes: Instruction, no: Instruction) {
  const test = emitter.emitOperator(Op.Branch, control.predicate, root, LAST_VALUE);
  test.next = yes;
  test.otherwise = no;
  if (emitter.code.kind !== 'method') probeBranch(test);
}

function lowerScope(emitter: Emitter, root: Term, after: Instruction): void {
  const { block } = emitter;
  const saved = emitter.temporary(root);
  const open = emitter.emitOperator(Op.Operator, operatorFor(root), root, saved.register);
  const close = emitter.emitJumpTarget(Op.Operator, control.restoreScope, after, saved);
  const loop = block.loop && { ...block.loop, savedScope: block.loop.savedScope ?? saved };
  open.next = continueAt(root.listStart, block.inner(root.end, close, saved.register + 1, loop));
}

function lowerLoopExit(emitter: Emitter, root: Term): void {
  const { loop } = emitter.block;
  if (!loop) {
    emitter.emit(Op.Operator, control.strayLoopExit, root);
    return;
  }
  const jump = loop.savedScope
    ? emitter.emit(Op.Operator, control.restoreScope, root, loop.savedScope)
    : emitter.emit(Op.Jump, doNothing, root);
  jump.next = root.opcode === OPCODES.Break ? loop.onBreak : loop.onContinue;
}

function follow(emitter: Emitter, end: number): Instruction {
  return (emitter.statement.after = continueAt(end, emitter.block));
}

/** The extent of the term at `offset`, if it has this opcode and a sound length. */
function bodyAt(
  { code, block }: Emitter,
  offset: number,
  opcode: Opcode,
): { start: number; end: number } | undefined {
  if (offset >= block.end || code.source.bytes[offset] !== opcode.code) return undefined;
  const reader = new Reader(code.source.bytes, offset + 1, code.end);
  try {
    const end = reader.packageEnd();
    return { start: reader.position, end };
  } catch (error) {
    // The bad length is reported later, when the term is decoded as a statement.
    if (error instanceof AmlError) return undefined;
    throw error;
  }
}

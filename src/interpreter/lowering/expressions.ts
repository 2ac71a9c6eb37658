import type { Int } from '../../core/integer.js';
import { OPCODES, type OpName } from '../../parser/opcodes.js';
import type { Term } from '../../parser/term.js';
import { doNothing, Op } from '../code/instruction.js';
import { NameSite } from '../code/name-site.js';
import {
  constantOperand,
  DEBUG_OPERAND,
  FIRST_ARG,
  nameOperand,
  NO_OPERAND,
  variableOperand,
  type Operand,
} from '../code/operand.js';
import { ARITHMETIC } from '../operators/arithmetic.js';
import { operatorFor, storeResult } from '../operators/index.js';
import { sharedBuffer } from '../operators/literals.js';
import { storeToLocal } from '../operators/references.js';
import { registerOf, type Emitter } from './emitter.js';

/** The ACPICA release whose behaviour the interpreter follows. */
const REVISION = 0x20260408;

const FAST_PATHS: ReadonlyMap<OpName, Op> = new Map([
  ['Add', Op.Add],
  ['Subtract', Op.Subtract],
  ['And', Op.And],
  ['Or', Op.Or],
  ['XOr', Op.XOr],
  ['Increment', Op.Increment],
  ['Decrement', Op.Decrement],
  ['LEqual', Op.Equal],
  ['LLess', Op.Less],
  ['LGreater', Op.Greater],
  ['Index', Op.Index],
  ['Call', Op.Call],
]);

/** Emits the operands of a statement, and leaves the emitter at the statement's own term. */
export function lowerOperands(emitter: Emitter, root: Term): void {
  for (let term: Term | undefined = root.firstEvaluated; term; term = term.nextEvaluated) {
    emitter.popOperands(term);
    if (term !== root) emitter.pushOperand(lowerTerm(emitter, term) ?? NO_OPERAND);
  }
}

/** Emits a term whose operands have been emitted. Gives the place of its value, unless it is a statement. */
export function lowerTerm(emitter: Emitter, term: Term): Operand | undefined {
  switch (term.opcode.name) {
    case 'NamePath':
      return lowerName(emitter, term);
    case 'Zero':
    case 'One':
    case 'Ones':
    case 'Immediate':
      return constant(emitter, term.value);
    case 'ByteConst':
    case 'WordConst':
    case 'DWordConst':
    case 'QWordConst':
      return emitter.operand(0);
    case 'Revision':
      return constant(emitter, REVISION);
    case 'Debug':
      return DEBUG_OPERAND;
    case 'Local':
      return variableOperand(Number(term.value));
    case 'Arg':
      return variableOperand(FIRST_ARG + Number(term.value));
    case 'Store':
      return lowerStore(emitter, term);
    case 'DerefOf':
      if (emitter.last?.op === Op.Index && emitter.last.result === emitter.operand(0).register)
        emitter.last.op = Op.Element;
      return lowerOperator(emitter, term);
    case 'Buffer':
      return lowerBuffer(emitter, term);
    default:
      return lowerOperator(emitter, term);
  }
}

function constant({ interpreter }: Emitter, value: Int): Operand {
  return constantOperand(interpreter.integers.cut(value));
}

function lowerName(emitter: Emitter, term: Term): Operand | undefined {
  const { role, parent } = term;
  if (role === 'name') return nameOperand(term.name);
  const { code, interpreter } = emitter;
  const name = interpreter.recentNames.path(term.name);
  if (role === 'element') return nameOperand(name);
  code.lastSite = new NameSite(interpreter.namespace, name, term.offset, code.lastSite);
  const named = nameOperand(name, code.lastSite);
  // `Op.StoreName` makes the check below itself.
  if (role === 'simple' || (role === 'object' && parent?.opcode === OPCODES.Store)) return named;
  if (role === 'object' || role === 'target') {
    // This instruction only checks that the name has not become a method, which would make the term a call.
    emitter.emit(Op.Target, doNothing, term, named).cost = 0;
    return named;
  }
  // The value is read now, because a later operand may change it.
  const result = emitter.resultOf(term);
  const register = registerOf(result, term);
  if (role === 'callee')
    emitter.emit(Op.Callee, doNothing, term, named, constantOperand(parent?.value ?? 0), register);
  else emitter.emit(Op.Name, operatorFor(term), term, named, NO_OPERAND, register);
  return result;
}

function lowerStore(emitter: Emitter, term: Term): Operand | undefined {
  const target = emitter.operand(1);
  const result = emitter.resultOf(term);
  const store = emitter.emitOperator(storeOp(target), operatorFor(term), term, registerOf(result, term));
  if (isPlainLocal(emitter, target)) {
    store.op = Op.Move;
    store.run = storeToLocal;
    store.extraResult = target.register;
  }
  return result;
}

/** A buffer that is only compared, such as a UUID in `_DSM`, is read from the table and needs no copy. */
function lowerBuffer(emitter: Emitter, term: Term): Operand | undefined {
  const { parent, listStart, end } = term;
  if (parent?.opcode !== OPCODES.LEqual || emitter.operand(0).constant !== end - listStart)
    return lowerOperator(emitter, term);
  const result = emitter.resultOf(term);
  const run = sharedBuffer(emitter.code.source.bytes.subarray(listStart, end));
  emitter.emitOperator(Op.Operator, run, term, registerOf(result, term));
  return result;
}

/** An operator computes its result, and a separate instruction stores it, because a store may have to wait. */
function lowerOperator(emitter: Emitter, term: Term): Operand | undefined {
  const { name, kind, givesNewObject, operands } = term.opcode;
  const op = FAST_PATHS.get(name) ?? Op.Operator;
  const run = op === Op.Call ? doNothing : operatorFor(term);
  // `CondRefOf` stores something other than its result.
  const hasTarget = operands.at(-1) === 'target' && name !== 'CondRefOf';
  const target = hasTarget ? emitter.operand(operands.length - 1) : NO_OPERAND;
  const remainder = name === 'Divide' ? emitter.operand(2) : NO_OPERAND;

  if (
    remainder.isNullTarget &&
    (target.isNullTarget || (kind === 'arithmetic' && isPlainLocal(emitter, target)))
  ) {
    const result = emitter.resultOf(term, givesNewObject);
    const instruction = emitter.emitOperator(op, run, term, registerOf(result, term));
    if (!target.isNullTarget) instruction.extraResult = target.register;
    return result;
  }

  const computed = emitter.temporary(term, givesNewObject && !term.parent);
  emitter.emitOperator(op, run, term, computed.register);
  if (!remainder.isNullTarget) {
    const rest = emitter.temporary(term);
    emitter.emitOperator(Op.Operator, ARITHMETIC.Mod, term, rest.register);
    emitter.emit(Op.Operator, storeResult(kind), term, rest, remainder);
    emitter.freeTemporary();
  }
  emitter.freeTemporary();
  const result = emitter.resultOf(term);
  emitter.emit(storeOp(target), storeResult(kind), term, computed, target, registerOf(result, term));
  return result;
}

function storeOp(target: Operand): Op {
  return target.site ? Op.StoreName : Op.Operator;
}

/** Whether a store to `target` simply replaces what it holds. */
function isPlainLocal({ interpreter }: Emitter, target: Operand): boolean {
  return target.isVariable && target.register < FIRST_ARG && !interpreter.dialect.followsReferences;
}

import { AmlError } from '../core/error.js';
import { limitError } from '../core/limits.js';
import type { Value } from '../namespace/data.js';
import type { Owner } from '../namespace/node.js';
import { Method, Mutex, type MethodBody, type NativeMethod } from '../namespace/objects.js';
import { optionalRawOperand, pathOf, peek, rawOperand } from './access/operands.js';
import { toHost } from './access/to-host.js';
import { Code } from './code/code.js';
import type { Instruction } from './code/instruction.js';
import { FIRST_ARG } from './code/operand.js';
import { addProbes } from './code/probes.js';
import { COST } from './costs.js';
import type { Execution } from './execution.js';
import { Frame } from './frame.js';
import { askHost } from './threads/procedure.js';
import { fromHost } from './values/host-values.js';

/** A frame with no more than this is paid for by its call, and bounded by `limits.callDepth`. */
const FEW_REGISTERS = 48;

/**
 * Runs the `Call` instruction. Returns the new frame, or `undefined` for a host method, which has already
 * run.
 */
export function call(frame: Frame, instruction: Instruction): Frame | undefined {
  const method = peek(frame, instruction.a);
  if (!(method instanceof Method))
    throw new AmlError('AE_AML_NO_OPERAND', 'the called method is gone', {
      path: pathOf(frame, instruction.a),
    });
  const { execution, registers } = frame;
  const { operandCount } = instruction;
  if (typeof method.body === 'function') {
    const args = Array.from({ length: operandCount - 1 }, (_, i) =>
      rawOperand(frame, instruction.operand(i + 1)),
    );
    registers[instruction.result] = callNative(execution, method, method.body, args);
    return undefined;
  }
  const callee = newFrame(execution, method, method.body);
  for (let i = 1; i < operandCount; i++) {
    callee.registers[FIRST_ARG + i - 1] = optionalRawOperand(frame, instruction.operand(i));
  }
  enter(callee);
  return callee;
}

export function callNative(
  execution: Execution,
  method: Method,
  body: NativeMethod,
  args: readonly Value[],
): Value | undefined {
  execution.interpreter.meter.charge(COST.hostCall);
  const { path } = method.node;
  const { observer } = execution.interpreter;
  try {
    const given = args.map((value) => toHost(execution, value));
    const answer = execution.journal.perform(askHost(path, () => body(...given), path));
    const result =
      answer === undefined ? undefined : fromHost(execution, answer, `the result of ${path}`, path);
    observer?.hostCall(method, args, result);
    return result;
  } catch (error) {
    if (error instanceof AmlError) observer?.hostCall(method, args, undefined, error);
    throw error;
  }
}

export function newFrame(execution: Execution, method: Method, body: MethodBody): Frame {
  const { generation } = execution.interpreter;
  let code = method.compiled;
  if (!(code instanceof Code) || code.generation !== generation) {
    code = method.compiled = new Code('method', body.source, body.start, body.end, generation);
  }
  const length = (code as Code).registerCount;
  if (length > FEW_REGISTERS) {
    execution.interpreter.meter.countUntimed(COST.largeFrame(length));
    execution.interpreter.heap.registers(length);
  }
  return new Frame(execution, execution.frame, method, code as Code, method.node);
}

export function enter(frame: Frame): void {
  const { execution, interpreter, method } = frame;
  if (execution.depth >= interpreter.limits.callDepth) {
    const { path } = frame.site;
    throw limitError(interpreter.limits, 'callDepth', `${path} is called too deeply`, path);
  }
  if (method?.serialized) takeLock(frame, method);
  execution.depth++;
  execution.frame = frame;
  if (interpreter.probing) addProbes(frame.code);
  interpreter.observer?.enter(frame);
}

/** Ends the innermost frame, with its result or with the error that aborts it. */
export function leave(frame: Frame, result: Value | undefined, error?: AmlError): void {
  const { execution, interpreter, method } = frame;
  execution.depth--;
  if (!error) interpreter.inspector?.returns(frame, result);
  execution.frame = frame.caller;
  if (frame.variables) frame.variables.ended = true;
  if (method && frame.owner) interpreter.namespace.release(frame.owner);
  if (method?.lock && frame.holdsLock) execution.locks.exit(method.lock, method.serialized);
  interpreter.observer?.leave(frame, result, error);
}

/**
 * Returns the owner of the objects that the frame declares. As in ACPICA, a method that declares objects is
 * serialized from then on, since a second thread in it would find the names taken.
 */
export function ownerOf(frame: Frame): Owner {
  if (frame.owner) return frame.owner;
  if (frame.method && !frame.holdsLock) takeLock(frame, frame.method);
  return (frame.owner = { nodes: [], table: frame.code.source.label, closed: false, temporary: true });
}

function takeLock(frame: Frame, method: Method): void {
  frame.interpreter.meter.count(COST.methodLock);
  method.lock ??= new Mutex(method.node, method.syncLevel);
  frame.execution.locks.enter(method.lock, method.serialized);
  frame.holdsLock = true;
}

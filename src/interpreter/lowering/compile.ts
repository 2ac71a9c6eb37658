import { AmlError, locate } from '../../core/error.js';
import { isLimit, limitError } from '../../core/limits.js';
import { paddedSegment, type NamePath } from '../../core/name.js';
import { quote } from '../../core/text.js';
import { notFound } from '../../namespace/namespace.js';
import { Method } from '../../namespace/objects.js';
import {
  decodeStatement,
  type Admit,
  type ArgumentCount,
  type DecodedStatement,
} from '../../parser/decode.js';
import { Reader, type Repairs } from '../../parser/reader.js';
import { continueAt } from '../code/code.js';
import { Instruction, instructionsOf, CodeStatement, Op, type CodeBlock } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { addProbes, pastProbe } from '../code/probes.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import { Emitter } from './emitter.js';
import { lowerStatement, postponeConditional } from './statements.js';

/** The bytes charged for one term, which cover its tree while it is lowered, its operand and its instruction. */
const BYTES_PER_TERM = 400;

/**
 * Returns the instruction that `compile` should fill for a stub. Code that runs once gets a new, unlinked
 * one, so that the garbage collector can free a table's instructions while it is still loading.
 */
export function placeFor({ method }: Frame, stub: Instruction): Instruction {
  const { offset, block } = stub.statement;
  return method || block?.loop ? stub : new Instruction(new CodeStatement(offset, block));
}

/**
 * Decodes the statement that `stub` stands for. The stub becomes its first instruction. Returns the one that
 * follows the terms before the offset `from`.
 */
export function compile(frame: Frame, stub: Instruction, earlier?: CodeStatement, from = 0): Instruction {
  const { statement } = stub;
  const { block } = statement;
  const { code, interpreter } = frame;
  if (!block) throw new Error('the end of the code is not a statement');
  if (block.depth > interpreter.limits.nesting) {
    statement.after = block.exit;
    throw limitError(interpreter.limits, 'nesting', 'blocks are nested too deeply');
  }
  if (!frame.method && !block.loop) code.forget();
  const emitter = new Emitter(interpreter, code, stub, block, from);
  interpreter.meter.countUntimed(COST.statement);
  if (code.kind === 'postponing' && postponeConditional(emitter)) return stub;
  const decoded = decode(frame, statement, block, earlier, from);
  statement.first = stub;
  lowerStatement(emitter, decoded);
  statement.nextUnprobed = code.unprobed;
  code.unprobed = statement;
  if (interpreter.probing) addProbes(code);
  if (decoded.repairs) reportRepairs(frame, stub, decoded.repairs);
  return emitter.resume ?? stub;
}

/**
 * Decodes a statement again because a name in it has become a method, or stopped being one. Returns the
 * instruction to continue from. The terms before the name have already run, and are decoded as before, so
 * their results stay in the same registers.
 */
export function decodeAgain(frame: Frame, { statement, cost }: Instruction, { site }: Operand): Instruction {
  if (!site) throw new Error('only a name can change its meaning');
  // Freshly decoded code would not have run this instruction, so its cost is taken off the clock.
  frame.interpreter.meter.refundTime(cost);
  const object = site.find(frame.scope)?.object;
  const count = object instanceof Method ? object.argumentCount : -1;
  let place = site.decodings?.get(count);
  if (!place) {
    const stub = new Instruction(new CodeStatement(statement.offset, statement.block));
    place = compile(frame, stub, statement, site.offset);
    (site.decodings ??= new Map()).set(count, place);
  }
  return pastProbe(place);
}

/** Reports each bad name once for its table. That takes no time, since a cache decides when code is decoded. */
function reportRepairs(frame: Frame, stub: Instruction, repairs: Repairs): void {
  const { execution, interpreter } = frame;
  const reported = (frame.code.source.repairedNames ??= new Set());
  frame.current = stub;
  for (const [given, segment] of repairs) {
    if (reported.has(given)) continue;
    reported.add(given);
    const error = new AmlError('AE_AML_BAD_NAME', `${quote(given)} is not a valid name`);
    locate(error, execution.callChain());
    interpreter.meter.countUntimed(COST.error(error.callChain.length));
    interpreter.meter.check();
    interpreter.host.report(error, `repaired to ${paddedSegment(segment)}`);
  }
}

function decode(
  { code, interpreter, scope }: Frame,
  statement: CodeStatement,
  block: CodeBlock,
  earlier: CodeStatement | undefined,
  from: number,
): DecodedStatement {
  let unknown: NamePath | undefined;
  const earlierCalls = earlier && callsIn(earlier);
  const argumentCount: ArgumentCount = (name, offset) => {
    if (offset < from) return earlierCalls?.get(offset);
    const node = interpreter.namespace.find(scope, name);
    if (!node) unknown ??= name;
    return node?.object instanceof Method ? node.object.argumentCount : undefined;
  };
  const { size } = code;
  const admit: Admit = (terms, bytes) => {
    interpreter.meter.countUntimed(COST.decoding(terms, bytes));
    interpreter.meter.check();
    interpreter.heap.reserve(terms * BYTES_PER_TERM + bytes);
    code.size += terms * BYTES_PER_TERM + bytes;
  };
  const reader = new Reader(code.source.bytes, statement.offset, code.end);
  try {
    return decodeStatement(reader, argumentCount, interpreter.limits, admit);
  } catch (error) {
    code.size = size;
    interpreter.meter.countUntimed(COST.decoding(0, reader.position - statement.offset));
    statement.after ??= continueAt(Math.max(reader.position, statement.offset + 1), block);
    // An unknown name may be a missing method whose arguments were misread, so it is reported as the cause.
    const misread = error instanceof AmlError && !isLimit(error);
    throw unknown && misread ? notFound(scope, unknown) : error;
  }
}

/** The argument count of each call in a statement, by the offset of the method's name. */
function callsIn(statement: CodeStatement): Map<number, number> {
  const callees = instructionsOf(statement).filter(({ op }) => op === Op.Callee);
  return new Map(callees.map((callee) => [callee.offset, callee.immediate(1)]));
}

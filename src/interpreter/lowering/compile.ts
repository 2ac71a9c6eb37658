import { AmlError, locate } from '../../core/error.js';
import { limitError } from '../../core/limits.js';
import { paddedSegment } from '../../core/name.js';
import { quote } from '../../core/text.js';
import { Method } from '../../namespace/objects.js';
import { Reader, type Repairs } from '../../parser/reader.js';
import type { Term } from '../../parser/term.js';
import { continueAt } from '../code/code.js';
import { Instruction, CodeStatement } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { addFollower, addProbes, pastProbe } from '../code/probes.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import { StatementDecoding } from './decoding.js';
import { Emitter } from './emitter.js';
import { lowerBareReturn, lowerStatement, postponeConditional } from './statements.js';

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
  if (lowerBareReturn(emitter)) return stub;
  const reader = new Reader(code.source.bytes, statement.offset, code.end);
  let root: Term;
  try {
    root = new StatementDecoding(frame, earlier, from).decode(reader);
  } catch (error) {
    statement.after ??= continueAt(Math.max(reader.position, statement.offset + 1), block);
    throw error;
  }
  statement.first = stub;
  lowerStatement(emitter, root);
  if (interpreter.follower) addFollower(statement, interpreter.follower);
  statement.nextUnprobed = code.unprobed;
  code.unprobed = statement;
  if (interpreter.probing) addProbes(code);
  if (reader.repairs) reportRepairs(frame, stub, reader.repairs);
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

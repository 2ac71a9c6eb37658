import { MAX_UINT32 } from '../core/integer.js';
import { isData, type Value } from '../namespace/data.js';
import { BufferField, FieldUnit, Method } from '../namespace/objects.js';
import { OPCODES } from '../parser/opcodes.js';
import { plainElementOf, referenceInto } from './access/places.js';
import { call, leave } from './calls.js';
import { Op } from './code/instruction.js';
import { NO_OPERAND, type Operand } from './code/operand.js';
import { pastProbe } from './code/probes.js';
import { COST } from './costs.js';
import type { Execution } from './execution.js';
import { writeBufferField } from './fields/buffer-field.js';
import { plainStorageOf, readPlainField, writePlainField } from './fields/plain.js';
import type { Frame } from './frame.js';
import { compile, decodeAgain, placeFor } from './lowering/compile.js';

function read(registers: readonly (Value | undefined)[], operand: Operand): Value | undefined {
  return operand.register < 0 ? operand.constant : registers[operand.register];
}

/**
 * The inner loop. It runs until the execution ends or the clock reaches `pauseAt` steps. Each case is a
 * fast path for plain numbers; `break` leaves it for the instruction's operator, which knows every rule.
 */
export function dispatch(execution: Execution, start: Frame, pauseAt: number): void {
  const { journal, interpreter } = execution;
  const { clock } = interpreter;
  const { ones, largestNumber } = interpreter.integers;
  let frame = start;
  let { registers, current: i } = frame;
  // Steps are counted in a local for speed, and added to the clock before any other code can read it.
  let steps = 0;

  try {
    for (;;) {
      steps += i.cost;
      switch (i.op) {
        case Op.Operator:
          break;

        case Op.Move: {
          const a = read(registers, i.a);
          if (typeof a !== 'number') break;
          registers[i.result] = registers[i.extraResult] = a;
          i = i.next;
          continue;
        }
        case Op.Add:
        case Op.Subtract: {
          const a = read(registers, i.a);
          const b = read(registers, i.b);
          if (typeof a !== 'number' || typeof b !== 'number') break;
          const value = i.op === Op.Add ? a + b : a - b;
          if (value < 0 || value > largestNumber) break;
          registers[i.result] = registers[i.extraResult] = value;
          i = i.next;
          continue;
        }
        case Op.And:
        case Op.Or:
        case Op.XOr: {
          const a = read(registers, i.a);
          const b = read(registers, i.b);
          if (typeof a !== 'number' || typeof b !== 'number' || a > MAX_UINT32 || b > MAX_UINT32) break;
          registers[i.result] = registers[i.extraResult] =
            (i.op === Op.And ? a & b : i.op === Op.Or ? a | b : a ^ b) >>> 0;
          i = i.next;
          continue;
        }
        case Op.Increment:
        case Op.Decrement: {
          const node = i.a.site?.find(frame.scope);
          const a = node ? node.object : i.a.isVariable && registers[i.a.register];
          if (typeof a !== 'number') break;
          const value = i.op === Op.Increment ? a + 1 : a - 1;
          if (value < 0 || value > largestNumber) break;
          if (node) node.object = value;
          else registers[i.a.register] = value;
          registers[i.result] = value;
          i = i.next;
          continue;
        }
        case Op.Equal:
        case Op.Less:
        case Op.Greater: {
          const a = read(registers, i.a);
          const b = read(registers, i.b);
          if (typeof a !== 'number' || typeof b !== 'number') break;
          const holds = i.op === Op.Equal ? a === b : i.op === Op.Less ? a < b : a > b;
          // If this comparison is the predicate of the next instruction, that branch is taken here too.
          const branches = i.next.op === Op.Branch && i.next.a.register === i.result;
          if (branches) {
            i = i.next;
            steps += i.cost;
          }
          registers[i.result] = holds ? ones : 0;
          i = branches && !holds ? i.otherwise : i.next;
          continue;
        }

        case Op.Index: {
          const a = read(registers, i.a);
          const b = read(registers, i.b);
          const reference = typeof b === 'number' && referenceInto(a, b);
          if (!reference) break;
          registers[i.result] = reference;
          i = i.next;
          continue;
        }
        case Op.Element: {
          const b = read(registers, i.b);
          const value = typeof b === 'number' ? plainElementOf(read(registers, i.a), b) : undefined;
          if (value === undefined) break;
          // The element has been read, so the `DerefOf` that follows is skipped.
          i = i.next;
          steps += i.cost;
          registers[i.result] = value;
          i = i.next;
          continue;
        }

        case Op.Name: {
          const object = i.a.site?.find(frame.scope)?.object;
          if (typeof object === 'number') {
            registers[i.result] = object;
          } else if (object instanceof FieldUnit) {
            const storage = plainStorageOf(object);
            if (!storage) break;
            clock.steps += steps + COST.operator;
            steps = 0;
            registers[i.result] = readPlainField(execution, object, storage);
          } else if (isData(object)) {
            registers[i.result] = object;
          } else if (object instanceof Method) {
            i = decodeAgain(frame, i, i.a);
            continue;
          } else {
            break;
          }
          i = i.next;
          continue;
        }
        case Op.StoreName: {
          const value = read(registers, i.a);
          const node = i.b.site?.find(frame.scope);
          if (!node) break;
          const { object } = node;
          if (typeof value === 'number' && typeof object === 'number') {
            node.object = value;
          } else if (typeof value === 'number' && object instanceof FieldUnit) {
            const storage = plainStorageOf(object);
            if (!storage) break;
            clock.steps += steps + COST.operator;
            steps = 0;
            writePlainField(clock, object, storage, value);
          } else if (typeof value === 'number' && object instanceof BufferField) {
            writeBufferField(execution, object, value);
          } else if (object instanceof Method && i.opcode === OPCODES.Store) {
            i = decodeAgain(frame, i, i.b);
            continue;
          } else {
            break;
          }
          registers[i.result] = value;
          i = i.next;
          continue;
        }
        case Op.Target:
          i = i.a.site?.find(frame.scope)?.object instanceof Method ? decodeAgain(frame, i, i.a) : i.next;
          continue;
        case Op.Callee: {
          const object = i.a.site?.find(frame.scope)?.object;
          if (object instanceof Method && object.argumentCount === i.b.constant) {
            registers[i.result] = object;
            i = i.next;
          } else {
            i = decodeAgain(frame, i, i.a);
          }
          continue;
        }
        case Op.Call: {
          frame.current = i;
          clock.steps += steps + COST.operator;
          steps = 0;
          const callee = call(frame, i);
          journal.forget(0);
          if (callee) ({ registers, current: i } = frame = callee);
          else i = i.next;
          if (clock.steps >= pauseAt) return;
          continue;
        }
        case Op.Return: {
          frame.current = i;
          clock.steps += steps;
          steps = 0;
          const a = i.a === NO_OPERAND ? undefined : read(registers, i.a);
          const result = typeof a === 'number' ? a : i.run(frame, i);
          journal.forget(0);
          leave(frame, result);
          if (!frame.caller) {
            execution.result = result;
            return;
          }
          ({ registers, current: i } = frame = frame.caller);
          registers[i.result] = result;
          i = i.next;
          continue;
        }

        case Op.Branch: {
          let a = read(registers, i.a);
          if (typeof a !== 'number' && typeof a !== 'bigint') {
            frame.current = i;
            clock.steps += steps;
            steps = 0;
            a = i.run(frame, i);
            journal.forget(0);
          }
          registers[i.result] = a;
          i = typeof a === 'number' && a === 0 ? i.otherwise : i.next;
          continue;
        }
        case Op.Loop: {
          const deadline = registers[i.a.register];
          clock.steps += steps;
          steps = 0;
          if (typeof deadline !== 'number' || clock.steps + clock.offset > deadline) {
            frame.current = i;
            i.run(frame, i);
          }
          i = i.next;
          if (clock.steps >= pauseAt) return;
          continue;
        }
        case Op.Jump:
          i = i.next;
          continue;
        case Op.Probed:
          steps -= i.cost;
          // A statement that is replayed after a wait had started before it got its probe.
          i = journal.replaying ? pastProbe(i) : (i.statement.probe ?? i);
          continue;
        case Op.Decode:
          i = placeFor(frame, i);
          compile(frame, i);
          continue;
      }

      frame.current = i;
      clock.steps += steps + COST.operator;
      steps = 0;
      const value = i.run(frame, i);
      journal.forget(0);
      registers[i.result] = value;
      if (typeof value === 'number' || typeof value === 'bigint') registers[i.extraResult] = value;
      i = i.next;
      if (clock.steps >= pauseAt) return;
    }
  } finally {
    frame.current = i;
    clock.steps += steps;
  }
}

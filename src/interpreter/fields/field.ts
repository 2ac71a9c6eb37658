import { readInt } from '../../core/bytes.js';
import { isInt } from '../../core/integer.js';
import type { Computational } from '../../namespace/data.js';
import type { FieldUnit } from '../../namespace/objects.js';
import type { Execution } from '../execution.js';
import { SUSPENDED } from '../threads/journal.js';
import { readBits, readWideBits, writeBits } from './bits.js';
import { isBusField, receiveMessage, sendMessage } from './messages.js';
import { readOverride, writeOverride } from './override.js';
import { notePoll } from './polling.js';

/** Gives an Integer where the field fits one, and else a Buffer. */
export function readField(execution: Execution, field: FieldUnit): Computational {
  const { journal } = execution;
  journal.expect(field);
  const value = field.access.locked
    ? withGlobalLock(execution, field, read, undefined)
    : read(execution, field);
  if (journal.replaying) return value;
  execution.interpreter.onField?.(field, false, value);
  notePoll(execution, field, isInt(value) ? value : 'bytes' in value ? readInt(value.bytes, 0, 8) : 0);
  return value;
}

/** Gives the reply, where the field is a command on a bus. */
export function writeField(
  execution: Execution,
  field: FieldUnit,
  value: Computational,
): Computational | undefined {
  execution.journal.expect(field);
  const reply = field.access.locked
    ? withGlobalLock(execution, field, write, value)
    : write(execution, field, value);
  if (!execution.journal.replaying) execution.interpreter.onField?.(field, true, value);
  return reply;
}

function read(execution: Execution, field: FieldUnit): Computational {
  // A mock may come or go during a wait.
  const override = execution.journal.keep(field.override);
  if (override) return readOverride(execution, field, override);
  const { messages } = field.access;
  if (messages) return receiveMessage(execution, field, messages);
  return field.bitLength <= execution.interpreter.integers.bits
    ? readBits(execution, field)
    : readWideBits(execution, field);
}

function write(execution: Execution, field: FieldUnit, value: Computational): Computational | undefined {
  const { messages } = field.access;
  const override = execution.journal.keep(field.override);
  let reply: Computational | undefined;
  if (!override || !writeOverride(execution, field, override, value)) {
    if (messages) reply = sendMessage(execution, field, messages, value);
    else writeBits(execution, field, value);
  }
  // On a bus, the result of the store is the reply, so a mock or preset gives that too.
  const answers = override && !override.takesWrites && isBusField(field);
  return answers ? readOverride(execution, field, override) : reply;
}

function withGlobalLock<Given, Result>(
  execution: Execution,
  field: FieldUnit,
  access: (execution: Execution, field: FieldUnit, value: Given) => Result,
  value: Given,
): Result {
  const { journal, locks } = execution;
  const { globalLock } = execution.interpreter;
  locks.acquireInInstruction(globalLock, Infinity, false);
  let result: Result;
  try {
    result = access(execution, field, value);
  } catch (error) {
    if (error !== SUSPENDED) locks.leave(globalLock, false);
    throw error;
  }
  if (!journal.replaying) locks.leave(globalLock, false);
  journal.keep(undefined);
  locks.awaitGlobalRelease();
  return result;
}

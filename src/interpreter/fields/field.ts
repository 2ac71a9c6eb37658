import { readInt } from '../../core/bytes.js';
import { isInt } from '../../core/integer.js';
import { TICKS_PER_MICROSECOND } from '../../hardware/clock.js';
import type { AmlBuffer, Computational } from '../../namespace/data.js';
import type { FieldUnit } from '../../namespace/objects.js';
import type { Execution } from '../execution.js';
import { SUSPENDED } from '../threads/journal.js';
import { readBits, readWideBits, writeBits } from './bits.js';
import { receiveMessage, sendMessage } from './messages.js';
import { readStandIn, writeStandIn } from './stand-in.js';

/** This many equal reads in a row are a poll. */
const POLL_THRESHOLD = 16;
/**
 * What one poll takes on the clock: about one exchange with a slow device. It makes a loop on a dead
 * register reach its time limit in a fraction of a real second.
 */
const POLL_TIME = 50 * TICKS_PER_MICROSECOND;

/** Gives an Integer where the field fits one, and else a Buffer. */
export function readField(execution: Execution, field: FieldUnit): Computational {
  const value = field.access.locked
    ? withGlobalLock(execution, () => read(execution, field))
    : read(execution, field);
  notePoll(execution, field, isInt(value) ? value : 'bytes' in value ? readInt(value.bytes, 0, 8) : 0);
  return value;
}

/** Gives the reply, where the field is a command on a bus. */
export function writeField(
  execution: Execution,
  field: FieldUnit,
  value: Computational,
): AmlBuffer | undefined {
  if (!field.access.locked) return write(execution, field, value);
  return withGlobalLock(execution, () => write(execution, field, value));
}

function read(execution: Execution, field: FieldUnit): Computational {
  if (field.standIn) return readStandIn(execution, field, field.standIn);
  const { messages } = field.access;
  if (messages) return receiveMessage(execution, field, messages);
  return field.bitLength <= execution.interpreter.integers.bits
    ? readBits(execution, field)
    : readWideBits(execution, field);
}

function write(execution: Execution, field: FieldUnit, value: Computational): AmlBuffer | undefined {
  const { messages } = field.access;
  if (field.standIn && writeStandIn(execution, field, field.standIn, value)) return undefined;
  if (messages) return sendMessage(execution, field, messages, value);
  writeBits(execution, field, value);
  return undefined;
}

function withGlobalLock<T>({ journal, locks, interpreter: { globalLock } }: Execution, access: () => T): T {
  journal.perform(locks.acquire(globalLock, Infinity, false));
  let result: T;
  try {
    result = access();
  } catch (error) {
    if (error !== SUSPENDED) locks.leave(globalLock, false);
    throw error;
  }
  journal.once(() => locks.leave(globalLock, false));
  return result;
}

function notePoll(execution: Execution, field: FieldUnit, value: number | bigint): void {
  if (value !== field.lastValue || field.reader !== execution.id) {
    field.lastValue = value;
    field.reader = execution.id;
    field.repeats = 0;
  } else if (++field.repeats >= POLL_THRESHOLD) {
    const { clock } = execution.interpreter;
    clock.skip(POLL_TIME);
    execution.polled = field;
    execution.polledAt = clock.steps + clock.offset;
  }
}

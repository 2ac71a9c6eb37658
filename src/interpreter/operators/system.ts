import { AmlError } from '../../core/error.js';
import { low32, type Int } from '../../core/integer.js';
import { hex } from '../../core/text.js';
import { TICKS_PER_MICROSECOND, TICKS_PER_MILLISECOND } from '../../hardware/clock.js';
import type { Value } from '../../namespace/data.js';
import { AmlEvent, Container, Mutex } from '../../namespace/objects.js';
import { isDeviceLikeScope } from '../../namespace/predefined.js';
import { badOperand, integerOperand, peek, resolvedOperand } from '../access/operands.js';
import type { Action, Operator } from '../code/instruction.js';
import type { Operand } from '../code/operand.js';
import { COST } from '../costs.js';
import type { Frame } from '../frame.js';
import { sleepUntil, until } from '../threads/procedure.js';
import { sleepInPlace } from '../threads/sleep.js';

// Time, synchronisation, and messages to the operating system.

const FOREVER = 0xffff;
/** ACPICA and uACPI both cut a longer `Sleep` to this many milliseconds. */
const LONGEST_SLEEP = 2000;
/** The longest `Stall`, in microseconds. The specification allows 100, but real firmware asks for more. */
export const LONGEST_STALL = 255;
const MUTEX_MISUSES: readonly string[] = ['AE_AML_MUTEX_ORDER', 'AE_AML_MUTEX_NOT_ACQUIRED'];

function deadlineAfter({ interpreter }: Frame, milliseconds: Int): number {
  if (milliseconds === 0) interpreter.meter.count(COST.emptyWait);
  return milliseconds >= FOREVER
    ? Infinity
    : interpreter.clock.now() + Number(milliseconds) * TICKS_PER_MILLISECOND;
}

/** A mutex, event or device must be the operand itself. Neither ACPICA nor uACPI follows a `RefOf` here. */
function directOperand(frame: Frame, operand: Operand): Value {
  return operand.site ? operand.site.get(frame.scope).object : resolvedOperand(frame, operand);
}

function mutexOperand(frame: Frame, operand: Operand): Mutex {
  const object = directOperand(frame, operand);
  if (!(object instanceof Mutex)) throw badOperand(frame, operand, 'a Mutex', object);
  return object;
}

function eventOperand(frame: Frame, operand: Operand): AmlEvent {
  const object = directOperand(frame, operand);
  if (!(object instanceof AmlEvent)) throw badOperand(frame, operand, 'an Event', object);
  return object;
}

/** Reports a misuse of a mutex that the dialect forgives, and throws any other failure. */
function forgive({ execution, interpreter }: Frame, error: unknown): void {
  const forgivable = error instanceof AmlError && MUTEX_MISUSES.includes(error.code);
  if (!forgivable || interpreter.dialect.checksSynchronisation) throw error;
  execution.report(error, 'ignored');
}

/** `Acquire`, like `Wait`, returns true when it times out. */
const acquire: Operator = (frame, { a, b }) => {
  let acquired = false;
  try {
    acquired = frame.execution.locks.acquireInInstruction(
      mutexOperand(frame, a),
      deadlineAfter(frame, Number(b.constant)),
      true,
    );
  } catch (error) {
    forgive(frame, error);
  }
  return frame.interpreter.integers.boolean(!acquired);
};

const release: Action = (frame, { a }) => {
  const { journal, locks, interpreter } = frame.execution;
  try {
    const mutex = mutexOperand(frame, a);
    if (mutex !== interpreter.globalLock) {
      locks.release(mutex);
      return;
    }
    if (!journal.replaying) locks.release(mutex);
    journal.keep(undefined);
    locks.awaitGlobalRelease();
  } catch (error) {
    forgive(frame, error);
  }
};

const wait: Operator = (frame, { a, b }) => {
  const deadline = deadlineAfter(frame, integerOperand(frame, b));
  const event = eventOperand(frame, a);
  const { path } = event.node;
  const condition = { what: `event ${path}`, path, deadline, ready: () => event.signals > 0 };
  const signalled = frame.execution.journal.perform(until(condition));
  if (signalled) event.signals--;
  return frame.interpreter.integers.boolean(!signalled);
};

const sleep: Action = (frame, instruction) => {
  const { execution } = frame;
  const milliseconds = Math.min(Number(integerOperand(frame, instruction.a)), LONGEST_SLEEP);
  execution.journal.once(() => frame.interpreter.host.delay('sleep', milliseconds * 1000));
  const deadline = deadlineAfter(frame, milliseconds);
  // A replay has further costs if it must convert the operand, or if the time is zero.
  const isPlain = milliseconds > 0 && typeof peek(frame, instruction.a) === 'number';
  if (isPlain && sleepInPlace(execution, instruction, deadline)) return;
  execution.journal.perform(sleepUntil(deadline));
};

/** No other thread runs during a stall. */
const stall: Action = (frame, { a }) => {
  const { clock } = frame.interpreter;
  const microseconds = low32(integerOperand(frame, a));
  if (microseconds > LONGEST_STALL && frame.interpreter.dialect.checksSynchronisation) {
    throw new AmlError(
      'AE_AML_OPERAND_VALUE',
      `Stall (${microseconds}) is longer than ${LONGEST_STALL} microseconds`,
    );
  }
  frame.interpreter.host.delay('stall', microseconds);
  clock.passUntil(clock.now() + microseconds * TICKS_PER_MICROSECOND);
};

const notify: Action = (frame, { a, b }) => {
  const value = low32(integerOperand(frame, b));
  const object = directOperand(frame, a);
  if (!takesNotifications(object)) throw badOperand(frame, a, NOTIFIABLE, object);
  frame.interpreter.meter.charge(COST.notify);
  frame.interpreter.host.notify(object.node, value);
};

export const NOTIFIABLE = 'a Device, Processor or ThermalZone';

export function takesNotifications(object: Value): object is Container {
  if (!(object instanceof Container)) return false;
  return object.type === 'Scope' ? isDeviceLikeScope(object.node) : object.type !== 'PowerResource';
}

const fatal: Operator = (frame, instruction) => {
  const [type, code] = [instruction.immediate(0), instruction.immediate(1)];
  const argument = integerOperand(frame, instruction.operand(2));
  if (!frame.interpreter.host.fatal(type, code, argument)) return undefined;
  throw new AmlError('AE_ERROR', `the firmware raised Fatal (${hex(type)}, ${hex(code)}, ${hex(argument)})`);
};

export const SYSTEM = {
  Acquire: acquire,
  Release: release,
  Wait: wait,
  Signal: (frame, { a }) => {
    eventOperand(frame, a).signals++;
  },
  Reset: (frame, { a }) => {
    eventOperand(frame, a).signals = 0;
  },
  Sleep: sleep,
  Stall: stall,
  Timer: ({ interpreter }) => interpreter.integers.cut(interpreter.clock.now()),
  Notify: notify,
  Fatal: fatal,
} satisfies Record<string, Operator>;

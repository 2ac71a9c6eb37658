import { TICKS_PER_MILLISECOND } from '../hardware/clock.js';
import { Acpi, AmlError, type Access, type AmlValue, type Delay, type Notification } from '../index.js';
import { formatAccess } from '../tools/format-access.js';
import { joinAccesses, type AccessedField, type FieldAccess } from './field-accesses.js';

/** All that a call did. */
export interface Recording<Result = AmlValue> {
  readonly result: Result | undefined;
  /** Set when the call failed. */
  readonly error?: AmlError;
  readonly accesses: readonly Access[];
  /** The accesses as lines, such as `read \_SB.EC0.BUSY = 0x1 (EmbeddedControl 0x0, 8 bits)`. */
  readonly transcript: readonly string[];
  /** The reads and writes of whole fields, each with the field's own value. */
  readonly fieldAccesses: readonly FieldAccess[];
  readonly notifications: readonly Notification[];
  readonly debug: readonly (AmlValue | undefined)[];
  readonly delays: readonly Delay[];
  /** Milliseconds on the instance's clock. */
  readonly elapsed: number;
}

/** What a recording does not show, and the parts that are made only when they are first read. */
interface Details {
  readonly acpi: Acpi;
  /** The field of each access. */
  readonly fields: (AccessedField | undefined)[];
  transcript?: readonly string[];
  fieldAccesses?: readonly FieldAccess[];
}

/** The key is a recording's accesses, so that a copy of the recording finds its machine too. */
const DETAILS = new WeakMap<readonly Access[], Details>();

/** The machine that made a recording. Matchers look paths up in it. */
export function machineOf({ accesses }: Recording): Acpi | undefined {
  return DETAILS.get(accesses)?.acpi;
}

/**
 * These parts take longer to make than the call took to run. All recordings share the getters, since V8 keeps
 * whatever a getter closes over until a full collection.
 */
const LAZY_PARTS: PropertyDescriptorMap = {
  transcript: {
    enumerable: true,
    get(this: Recording) {
      const details = DETAILS.get(this.accesses);
      return details && (details.transcript ??= this.accesses.map(formatAccess));
    },
  },
  fieldAccesses: {
    enumerable: true,
    get(this: Recording) {
      const details = DETAILS.get(this.accesses);
      return details && (details.fieldAccesses ??= joinAccesses(this.accesses, details.fields));
    },
  },
  // `console.log` calls no getters, so it is given a plain copy.
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: Recording) {
      return { ...this };
    },
  },
};

/** Collects what an instance does from now until `finish` or `fail`. */
export class CallRecorder {
  private readonly accesses: Access[] = [];
  private readonly notifications: Notification[] = [];
  private readonly debug: (AmlValue | undefined)[] = [];
  private readonly delays: Delay[] = [];
  private readonly start: number;
  private readonly stops: readonly (() => void)[];

  constructor(private readonly acpi: Acpi) {
    this.start = acpi.now();
    const fields: Details['fields'] = [];
    DETAILS.set(this.accesses, { acpi, fields });
    this.stops = [
      Acpi.partsOf(acpi).kernel.dispatch.listeners.add((access, _thread, _sent, field) => {
        this.accesses.push(access);
        fields.push(field);
      }),
      acpi.onNotify((notification) => this.notifications.push(notification)),
      acpi.onDebug((value) => this.debug.push(value)),
      acpi.onDelay((delay) => this.delays.push(delay)),
    ];
  }

  finish(result: unknown): Recording<unknown> {
    for (const stop of this.stops) stop();
    const { accesses, notifications, debug, delays } = this;
    // The time is rounded to whole ticks, so that floating-point error does not make it depend on the start
    // time.
    const elapsed =
      Math.round((this.acpi.now() - this.start) * TICKS_PER_MILLISECOND) / TICKS_PER_MILLISECOND;
    const recording = { result, accesses, notifications, debug, delays, elapsed };
    return Object.defineProperties(recording, LAZY_PARTS) as typeof recording & Recording<unknown>;
  }

  /**
   * Records an error from the firmware. An error from the test's own code is thrown again; it is recognised
   * by having a cause, or no call chain.
   */
  fail(error: unknown): Recording<unknown> {
    const recording = this.finish(undefined);
    if (error instanceof AmlError && error.cause === undefined && error.callChain.length > 0)
      return Object.assign(recording, { error });
    throw error;
  }
}

import { AmlError, type CallSite } from '../../core/error.js';
import type { Access } from '../../events/regions/handler.js';
import type { AccessWatcher } from '../../events/regions/watched-channel.js';
import type { Execution } from '../../interpreter/execution.js';
import type { Frame } from '../../interpreter/frame.js';
import type { Inspector } from '../../interpreter/host.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import type { Value } from '../../namespace/data.js';
import type { Node } from '../../namespace/node.js';

export interface ObjectUse {
  /** A name, or the package, buffer or string that was written into. */
  readonly target: Node | Value;
  readonly write: boolean;
  readonly value: Value | undefined;
}

/** What an execution has done since its last point. */
interface Activity {
  site: CallSite;
  readonly uses: ObjectUse[];
  readonly accesses: Access[];
  /** Set if the statement at `site` is about to run. */
  statement?: {
    /** The offset of the statement that the frame ran before it, if any. */
    readonly previous: number | undefined;
  };
  error?: AmlError;
}

/** A moment at which a run can stop: before a statement, after a use of a name or of hardware, or at an error. */
export interface Point extends Readonly<Activity> {
  /** Counts the run's points from 1. It does not depend on the breakpoints, so it is the same in a replay. */
  readonly position: number;
  readonly time: number;
  readonly frame: Frame;
}

export type Ending = { readonly result: unknown } | { readonly error: unknown };

/** What a run needs from the session that it belongs to. */
interface RunOwner {
  resumesAfter(position: number, error: AmlError): boolean;
  accessed(access: Access): void;
}

/** One pass through a task, from point to point. Going back abandons it and starts another. */
export class DebugRun implements Inspector {
  position = 0;
  /** The first statement that ran in a synchronous call, where the run cannot stop. */
  unstoppable: CallSite | undefined = undefined;
  /** Hears of each frame that returns. */
  returns: Inspector['returns'] = () => undefined;
  private readonly activities = new WeakMap<Execution, Activity>();
  private readonly frames = new WeakMap<Frame, { readonly id: number; offset?: number }>();
  private readonly threads = new WeakMap<Thread, number>();
  private threadCount = 0;
  private readonly failures = new WeakSet<AmlError>();
  private stopsAt: (point: Point) => boolean = () => false;
  private arrive: (at: Point | Ending) => void = () => undefined;
  private ending: Promise<void> | undefined = undefined;
  /** Set at a stop. It resolves when the run goes on. */
  private halt: Promise<void> | undefined = undefined;
  private endHalt: () => void = () => undefined;
  private ended = false;
  private abandoned = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly task: () => unknown,
    private readonly owner: RunOwner,
  ) {}

  /** Starts or resumes the task, and goes on to the first point that `stopsAt` accepts. */
  until(stopsAt: (point: Point) => boolean): Promise<Point | Ending> {
    this.stopsAt = stopsAt;
    return new Promise((arrive) => {
      this.arrive = arrive;
      this.endHalt();
      if (this.ending) this.kernel.interpreter.scheduler.release();
      else this.ending = this.perform();
    });
  }

  /** Cancels the task, and waits until its frames have unwound. */
  async abandon(): Promise<void> {
    if (this.ended || this.abandoned) return this.ending;
    const { scheduler } = this.kernel.interpreter;
    this.abandoned = true;
    this.endHalt();
    const allow = scheduler.cancelAll(cancelled);
    await this.ending;
    // A task may end with the first of its threads.
    while (scheduler.busy) await new Promise((resume) => setTimeout(resume));
    allow();
  }

  /** Identifies a frame in every replay, by the position at which it was first seen. */
  idOf(frame: Frame): number {
    return this.recordOf(frame).id;
  }

  threadId(thread: Thread): number {
    const id = this.threads.get(thread) ?? ++this.threadCount;
    this.threads.set(thread, id);
    return id;
  }

  /** Runs the debugger's own work on the machine, which takes no time and is not part of the run. */
  outsideTheRun<T>(action: () => T): T {
    const { interpreter, clock } = this.kernel;
    const { inspector } = interpreter;
    const restoreClock = clock.save();
    interpreter.inspector = undefined;
    try {
      return action();
    } finally {
      interpreter.inspector = inspector;
      restoreClock();
    }
  }

  readonly onAccess: AccessWatcher = (access, thread) => {
    this.owner.accessed(access);
    this.activityOf(thread?.execution)?.accesses.push(access);
  };

  statement(frame: Frame): void {
    const activity = this.activityOf(frame.execution);
    if (!activity) return;
    const record = this.recordOf(frame);
    activity.site = frame.site;
    activity.statement = { previous: record.offset };
    record.offset = activity.site.offset;
  }

  used(execution: Execution, target: Node | Value, write: boolean, value: Value | undefined): void {
    this.activityOf(execution)?.uses.push({ target, write, value });
  }

  haltsAt(frame: Frame): boolean {
    const { interpreter, clock } = this.kernel;
    const activity = this.activities.get(frame.execution);
    if (!activity) return false;
    this.activities.delete(frame.execution);
    if (!interpreter.scheduler.canHalt) this.unstoppable ??= activity.site;
    if (!interpreter.scheduler.canHalt || this.abandoned) return false;
    this.threadId(frame.execution.thread);
    this.recordOf(frame);
    const point = { ...activity, position: ++this.position, time: clock.now(), frame };
    if (!this.stopsAt(point)) return false;
    this.halt = new Promise((resume) => (this.endHalt = resume));
    this.arrive(point);
    return true;
  }

  haltsFor(frame: Frame, error: AmlError): boolean {
    // An error that leaves a nested execution has been seen where it arose.
    const activity = this.failures.has(error) ? undefined : this.activityOf(frame.execution);
    if (!activity) return false;
    this.failures.add(error);
    activity.site = frame.site;
    activity.error = error;
    return this.haltsAt(frame);
  }

  resumesAfter(error: AmlError): boolean {
    return this.owner.resumesAfter(this.position, error);
  }

  private async perform(): Promise<void> {
    const { interpreter, dispatch } = this.kernel;
    interpreter.inspect(this);
    const stopListening = dispatch.listeners.add(this.onAccess);
    let ending: Ending;
    try {
      ending = { result: await this.task() };
    } catch (error) {
      ending = { error };
    }
    // A task may settle during a stop, as when it races a timer. That is reported once the run goes on.
    for (let seen; seen !== this.halt;) await (seen = this.halt);
    this.ended = true;
    stopListening();
    interpreter.inspect(undefined);
    this.arrive(ending);
  }

  private recordOf(frame: Frame) {
    const record = this.frames.get(frame) ?? { id: this.position + 1 };
    this.frames.set(frame, record);
    return record;
  }

  /** An execution without a frame, such as the host's read of a field, has no statement to stop at. */
  private activityOf(execution: Execution | undefined): Activity | undefined {
    if (!execution?.frame) return undefined;
    const activity = this.activities.get(execution) ?? { site: execution.frame.site, uses: [], accesses: [] };
    this.activities.set(execution, activity);
    return activity;
  }
}

export function cancelled(): AmlError {
  return new AmlError('AE_ABORT_METHOD', 'the run was cancelled in the debugger');
}

/** The frames of a thread, innermost first. An operator such as `Load` nests one execution in another. */
export function stackOf({ execution: innermost }: Thread): Frame[] {
  const frames: Frame[] = [];
  for (let execution = innermost; execution; execution = execution.parent)
    for (let { frame } = execution; frame; frame = frame.caller) frames.push(frame);
  return frames;
}

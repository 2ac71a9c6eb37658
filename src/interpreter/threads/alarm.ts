import type { Limits } from '../../core/limits.js';
import { TICKS_PER_MILLISECOND, type Clock } from '../../hardware/clock.js';
import { idleDeadlock } from './deadlock.js';
import type { EventLoop } from './event-loop.js';
import type { ThreadTask, TaskQueue } from './queue.js';

/** Decides what happens when no task can run: time passes, or a task that nothing will wake fails. */
export class Alarm {
  private armed = false;
  private turnRequested = false;
  private stopTimer: (() => void) | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly limits: Limits,
    private readonly loop: EventLoop,
    private readonly queue: TaskQueue,
    private readonly wake: () => void,
  ) {}

  /**
   * Arms the alarm. It rings after a turn of the event loop, so that promises which settle at once take no
   * virtual time. `clear` does not cancel that turn, or a host that evaluates in every turn would stop the
   * clock.
   */
  set(): void {
    this.armed = !this.queue.empty && !this.queue.halted;
    if (!this.armed || this.turnRequested) return;
    this.turnRequested = true;
    this.loop.afterTurn(() => {
      this.turnRequested = false;
      if (this.armed) this.ring();
    });
  }

  clear(): void {
    this.armed = false;
    this.stopTimer?.();
    this.stopTimer = undefined;
  }

  private ring(): void {
    const tasks = [...this.queue.waiting];
    const hostIsWorking = tasks.some(({ thread }) => thread.waitingFor?.kind === 'host');
    const deadline = this.queue.nextDeadline();
    if (deadline === Infinity) {
      if (!hostIsWorking) this.giveUpLater(tasks.find(isSubjectToIdleLimit));
    } else if (hostIsWorking || this.clock.real) {
      // Virtual time must not jump while a handler is working, or every timeout would expire during the
      // handler.
      this.waitInRealTime(deadline);
    } else {
      this.clock.passUntil(deadline);
      this.wake();
    }
  }

  private waitInRealTime(deadline: number): void {
    const start = performance.now();
    const stop = this.loop.after(Math.ceil((deadline - this.clock.now()) / TICKS_PER_MILLISECOND), this.wake);
    this.stopTimer = () => {
      stop();
      const passed = Math.floor((performance.now() - start) * TICKS_PER_MILLISECOND);
      this.clock.skip(Math.min(passed, deadline - this.clock.now()));
    };
  }

  private giveUpLater(task: ThreadTask | undefined): void {
    if (!task || this.limits.idleTime === Infinity) return;
    this.stopTimer = this.loop.after(this.limits.idleTime, () => {
      task.answer = { error: idleDeadlock(task.thread, this.limits) };
      this.wake();
    });
  }
}

/**
 * Whether the task should fail if nothing wakes it within `limits.idleTime`. A cancellable task is left to
 * the host. One that waits for a mutex is spared, since the holder fails first and releases it.
 */
function isSubjectToIdleLimit({ thread: { waitingFor }, cancellable }: ThreadTask): boolean {
  return !cancellable && waitingFor?.kind === 'condition' && !waitingFor.holder?.();
}

import { AmlError } from '../../core/error.js';
import type { Limits } from '../../core/limits.js';
import { CannotWait } from '../../core/steps.js';
import type { Clock } from '../../hardware/clock.js';
import { Alarm } from './alarm.js';
import { deadlock, waitChain } from './deadlock.js';
import { EventLoop } from './event-loop.js';
import { refusePromise, type HostWait, type Procedure, type Wait } from './procedure.js';
import { RESUME, TaskQueue, type Resumption, type ThreadTask } from './queue.js';
import { Thread } from './thread.js';

/** Runs procedures, one at a time. Threads change only where one of them waits. */
export class Scheduler {
  /** The thread whose code is on the JavaScript stack. */
  current: Thread | undefined = undefined;
  private readonly loop = new EventLoop();
  private readonly queue: TaskQueue;
  private readonly alarm: Alarm;
  /** The synchronous threads that are waiting, and are still on the JavaScript stack while tasks run. */
  private readonly blocked: Thread[] = [];
  /** How many threads have been started. */
  threadCount = 0;
  /** Set while `cancelAll` is in force. */
  private cancellation: (() => AmlError) | undefined = undefined;
  private synchronousRuns = 0;
  private awake = false;

  constructor(
    private readonly clock: Clock,
    limits: Limits,
    private readonly onIdle: () => boolean,
  ) {
    this.queue = new TaskQueue(clock);
    this.alarm = new Alarm(clock, limits, this.loop, this.queue, () => this.wake());
  }

  get busy(): boolean {
    return this.current !== undefined || this.blocked.length > 0 || !this.queue.empty;
  }

  /** Whether the running thread is synchronous, and the only one. */
  get runsAlone(): boolean {
    return this.synchronousRuns > 0 && this.blocked.length === 0 && this.queue.empty;
  }

  /** A thread can halt only if no synchronous caller is waiting on the JavaScript stack. */
  get canHalt(): boolean {
    return this.synchronousRuns === 0;
  }

  /** Lets the threads go on after a halt. */
  release(): void {
    this.queue.halted = false;
    this.clock.release();
    this.wake();
  }

  /** Cancels every asynchronous thread, and each new one until the returned function is called. */
  cancelAll(error: () => AmlError): () => void {
    this.cancellation = error;
    for (const { thread } of this.queue.tasks) thread.cancellation = error();
    if (this.current) this.current.cancellation = error();
    this.release();
    return () => (this.cancellation = undefined);
  }

  /** Whether a thread waits for `resource`. */
  isAwaited(resource: object): boolean {
    if (this.queue.waiting.size === 0 && this.blocked.length === 0) return false;
    for (const { thread } of this.queue.waiting) if (thread.awaits(resource)) return true;
    return this.blocked.some((thread) => thread.awaits(resource));
  }

  /**
   * Runs a procedure synchronously. A call from a handler stays on that handler's thread, and shares its
   * mutexes.
   */
  run<T>(name: string, procedure: Procedure<T>): T {
    if (this.queue.halted)
      throw new CannotWait('AE_ACCESS', `${name} cannot run while the machine is stopped in the debugger`);
    const outer = this.current;
    const thread = (this.current = outer ?? new Thread(++this.threadCount, name));
    // A call from a handler interrupts an instruction, so it must not let other threads run.
    const letsOthersRun = thread.execution === undefined;
    this.synchronousRuns++;
    try {
      this.alarm.clear();
      // AML switches threads only at a wait, so a task that was merely paused for the event loop runs first.
      while (!outer && this.queue.urgent) this.runOthers(thread);
      let step = procedure.next();
      while (!step.done) step = resume(procedure, this.block(thread, step.value, letsOthersRun));
      return step.value;
    } finally {
      this.synchronousRuns--;
      this.current = outer;
      this.wake();
    }
  }

  async runAsync<T>(name: string, procedure: Procedure<T>, signal?: AbortSignal): Promise<T> {
    const thread = new Thread(++this.threadCount, name);
    const cancel = () => {
      thread.cancellation = new AmlError('AE_ABORT_METHOD', `${name} was cancelled`, {
        cause: signal?.reason,
      });
      this.wake();
    };
    thread.cancellation = this.cancellation?.();
    if (signal?.aborted) cancel();
    if (thread.cancellation) throw thread.cancellation;
    signal?.addEventListener('abort', cancel);
    const outcome = await new Promise<Resumption>((settle) => {
      this.start(this.newTask(thread, procedure, signal !== undefined, settle));
    });
    signal?.removeEventListener('abort', cancel);
    if ('error' in outcome) throw outcome.error;
    return outcome.value as T;
  }

  /**
   * Starts a procedure for a caller that cannot wait. If the procedure has to wait, it continues on a new
   * thread.
   */
  detach(name: string, procedure: Procedure<void>, onFailure: (error: AmlError) => void): void {
    const settle = (outcome: Resumption) => {
      if (!('error' in outcome)) return;
      if (!(outcome.error instanceof AmlError)) throw outcome.error;
      onFailure(outcome.error);
    };
    try {
      const step = procedure.next();
      if (step.done) return;
      const task = this.newTask(new Thread(++this.threadCount, name), procedure, false, settle);
      task.answer = step.value.kind === 'pause' ? RESUME : this.suspend(task, step.value);
      this.queue.waiting.add(task);
      this.wake();
    } catch (error) {
      settle({ error });
    }
  }

  /** Schedules a check of whether any waiting thread can continue. */
  wake(): void {
    this.alarm.clear();
    if (this.awake || this.queue.empty) return;
    this.awake = true;
    this.loop.soon(() => this.pump());
  }

  private newTask(
    thread: Thread,
    procedure: Procedure<unknown>,
    cancellable: boolean,
    settle: ThreadTask['settle'],
  ): ThreadTask {
    return { thread, procedure, cancellable, settle, answer: undefined, pausedAt: this.clock.steps };
  }

  private start(task: ThreadTask): void {
    this.alarm.clear();
    if (!this.busy && !this.awake) this.loop.startSlice();
    if (this.current || this.queue.urgent) this.queue.unstarted.add(task);
    else this.step(task);
    this.wake();
  }

  /** Waits synchronously, by running other tasks or advancing the clock. */
  private block(thread: Thread, wait: Wait, letsOthersRun: boolean): Resumption {
    if (wait.kind === 'pause' || wait.kind === 'halt') return RESUME;
    if (wait.kind === 'host') return { error: refusePromise(wait) };
    thread.waitingFor = wait;
    try {
      for (;;) {
        const answer = this.queue.poll(wait);
        if (answer) return answer;
        if (letsOthersRun && this.runOthers(thread)) continue;
        // No promise can settle during a synchronous wait, so a wait that depends on one is a deadlock.
        const chain = waitChain(thread);
        const next = Math.min(wait.deadline, letsOthersRun ? this.queue.nextDeadline() : Infinity);
        if (next === Infinity || chain.end !== 'open') return { error: deadlock(chain) };
        this.clock.passUntil(next);
      }
    } finally {
      thread.waitingFor = undefined;
    }
  }

  /** Runs one other task, or the idle work, while `thread` waits. Returns whether anything ran. */
  private runOthers(thread: Thread): boolean {
    const start = this.clock.steps;
    this.current = undefined;
    this.blocked.push(thread);
    try {
      const task = this.queue.take();
      if (task) this.step(task);
      return task !== undefined || this.onIdle();
    } finally {
      this.blocked.pop();
      this.current = thread;
      thread.stepDeadline += this.clock.steps - start;
    }
  }

  private pump(): void {
    for (let task = this.queue.take(); task; task = this.queue.take()) {
      this.step(task);
      if (this.loop.sliceIsOver() && !this.queue.empty) return this.loop.afterTurn(() => this.pump());
    }
    this.awake = false;
    this.alarm.set();
  }

  /** Runs a task until it waits or ends. */
  private step(task: ThreadTask): void {
    const { thread, procedure } = task;
    let answer: Resumption | undefined = task.answer ?? RESUME;
    let outcome: Resumption | undefined;
    thread.stepDeadline += this.clock.steps - task.pausedAt;
    task.answer = thread.waitingFor = undefined;
    this.current = thread;
    try {
      while (answer && !outcome) {
        const step = resume(procedure, thread.cancellation ? { error: thread.cancellation } : answer);
        if (step.done) outcome = { value: step.value };
        else answer = this.suspend(task, step.value);
      }
    } catch (error) {
      outcome = { error };
    }
    this.current = undefined;
    task.pausedAt = this.clock.steps;
    if (outcome) task.settle(outcome);
    else if (thread.awaitsCondition) this.onIdle();
  }

  /** Queues the task, or gives an answer where it can go on at once. */
  private suspend(task: ThreadTask, wait: Wait): Resumption | undefined {
    const { thread } = task;
    if (wait.kind === 'halt') {
      this.queue.paused = task;
      this.queue.halted = true;
      this.clock.hold();
      return undefined;
    }
    if (wait.kind === 'pause') {
      // The event loop cannot turn while a caller is blocked.
      if (this.blocked.length > 0 || this.queue.paused || !this.loop.sliceIsOver()) return RESUME;
      this.queue.paused = task;
      return undefined;
    }
    thread.waitingFor = wait;
    if (wait.kind === 'host') {
      this.listen(task, wait);
    } else if (wait.holder) {
      const chain = waitChain(thread);
      if (chain.end === 'circle') {
        thread.waitingFor = undefined;
        return { error: deadlock(chain) };
      }
    }
    this.queue.waiting.add(task);
    return undefined;
  }

  private listen(task: ThreadTask, wait: HostWait): void {
    const deliver = (answer: Resumption) => {
      // A task that was cancelled no longer waits for this promise.
      if (task.thread.waitingFor === wait) task.answer = answer;
      this.wake();
    };
    Promise.resolve(wait.promise).then(
      (value) => deliver({ value }),
      (error: unknown) => deliver({ error }),
    );
  }
}

function resume<T>(procedure: Procedure<T>, answer: Resumption): IteratorResult<Wait, T> {
  return 'error' in answer ? procedure.throw(answer.error) : procedure.next(answer.value);
}

import { AmlError, hostFailure } from '../../core/error.js';
import { limitError, type Limits } from '../../core/limits.js';
import { TICKS_PER_MILLISECOND, type Clock } from '../../hardware/clock.js';
import { finish, type Condition, type HostWait, type Procedure, type Wait } from './procedure.js';
import { Thread, waitChain } from './thread.js';

/** Real milliseconds for which asynchronous AML may keep the host's event loop waiting. */
const TIME_SLICE = 15;

type Answer = { readonly value: unknown } | { readonly error: unknown };

/** An asynchronous thread. It can run when it has an answer to what it last yielded. */
interface Task {
  readonly thread: Thread;
  readonly procedure: Procedure<void>;
  readonly signal: AbortSignal | undefined;
  wait: Wait | undefined;
  answer: Answer | undefined;
  pausedAt: number;
}

/** Runs procedures, one at a time. Threads change only where one of them waits. */
export class Scheduler {
  /** The thread whose code is on the JavaScript stack. */
  current: Thread | undefined = undefined;
  /** Called when a thread has to wait. Gives whether it did anything. */
  onIdle: () => boolean = () => false;
  private readonly tasks = new Set<Task>();
  private threadCount = 0;
  private awake = false;
  private sliceStart = 0;
  private cancelAlarm: (() => void) | undefined = undefined;

  constructor(
    private readonly clock: Clock,
    private readonly limits: Limits,
  ) {}

  get busy(): boolean {
    return this.current !== undefined || this.tasks.size > 0;
  }

  /** Called from a handler, it goes on with that handler's thread, and so with its mutexes. */
  run<T>(task: string, procedure: Procedure<T>): T {
    const outer = this.current;
    const thread = (this.current = outer ?? new Thread(++this.threadCount, task));
    try {
      let step = procedure.next();
      while (!step.done) step = resume(procedure, this.block(thread, step.value, outer === undefined));
      return step.value;
    } finally {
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
    if (signal?.aborted) cancel();
    if (thread.cancellation) throw thread.cancellation;
    signal?.addEventListener('abort', cancel);
    try {
      return await new Promise<T>((resolve, reject) => {
        this.start(thread, settle(procedure, resolve, reject), signal);
      });
    } finally {
      signal?.removeEventListener('abort', cancel);
    }
  }

  /** Starts a procedure where nothing can wait for it. If it has to wait, it goes on as a thread of its own. */
  detach(name: string, procedure: Procedure<void>, onFailure: (error: AmlError) => void): void {
    const fail = (error: unknown) => {
      if (!(error instanceof AmlError)) throw error;
      onFailure(error);
    };
    try {
      const step = procedure.next();
      if (!step.done) this.runAsync(name, finish(procedure, step.value)).catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  /** Has waiting threads looked at again, soon. */
  wake(): void {
    if (this.awake || this.tasks.size === 0) return;
    this.awake = true;
    this.cancelAlarm?.();
    this.cancelAlarm = undefined;
    if (this.sliceIsOver()) this.afterEventLoop(() => this.pump());
    else queueMicrotask(() => this.pump());
  }

  private start(thread: Thread, procedure: Procedure<void>, signal: AbortSignal | undefined): void {
    if (this.tasks.size === 0) this.sliceStart = performance.now();
    const answer = { value: undefined };
    const task: Task = { thread, procedure, signal, wait: undefined, answer, pausedAt: this.clock.steps };
    this.tasks.add(task);
    if (!this.current && !this.breathing()) this.step(task);
    this.wake();
  }

  /** Waits on the caller's stack. Only the outermost caller may let other threads run meanwhile. */
  private block(thread: Thread, wait: Wait, outermost: boolean): Answer {
    if (wait.kind === 'breathe') return { value: undefined };
    if (wait.kind === 'host') return { error: refusePromise(wait) };
    thread.waitingFor = wait;
    try {
      for (;;) {
        const answer = this.poll(wait);
        if (answer) return answer;
        if (outermost && this.runOthers(thread)) continue;
        const next = Math.min(wait.deadline, outermost ? this.nextDeadline() : Infinity);
        if (next === Infinity) return { error: deadlock(thread) };
        this.clock.passUntil(next);
      }
    } finally {
      thread.waitingFor = undefined;
    }
  }

  private runOthers(thread: Thread): boolean {
    const start = this.clock.steps;
    this.current = undefined;
    try {
      const task = this.nextReady();
      if (task) this.step(task);
      return task !== undefined || this.onIdle();
    } finally {
      this.current = thread;
      thread.stepDeadline += this.clock.steps - start;
    }
  }

  private pump(): void {
    for (let task = this.nextReady(); task; task = this.nextReady()) {
      this.step(task);
      if (this.sliceIsOver() && this.tasks.size > 0) return this.afterEventLoop(() => this.pump());
    }
    this.awake = false;
    this.setAlarm();
  }

  private step(task: Task): void {
    const { thread, procedure } = task;
    let { answer } = task;
    thread.stepDeadline += this.clock.steps - task.pausedAt;
    task.answer = task.wait = thread.waitingFor = undefined;
    this.current = thread;
    try {
      while (answer) {
        const step = resume(procedure, thread.cancellation ? { error: thread.cancellation } : answer);
        if (step.done) this.tasks.delete(task);
        answer = step.done ? undefined : this.suspend(task, step.value);
      }
    } finally {
      this.current = undefined;
      task.pausedAt = this.clock.steps;
    }
    if (isBlocked(thread)) this.onIdle();
  }

  /** Gives an answer where the task can go on at once. */
  private suspend(task: Task, wait: Wait): Answer | undefined {
    const { thread } = task;
    if (wait.kind === 'breathe' && !this.sliceIsOver()) return { value: undefined };
    if (wait.kind === 'condition') {
      thread.waitingFor = wait;
      if (waitChain(thread).circular) {
        const error = deadlock(thread);
        thread.waitingFor = undefined;
        return { error };
      }
    } else if (wait.kind === 'host') {
      const deliver = (answer: Answer) => {
        if (task.wait === wait) task.answer = answer;
        this.wake();
      };
      Promise.resolve(wait.promise).then(
        (value) => deliver({ value }),
        (error: unknown) => deliver({ error: hostFailure(wait.who, error) }),
      );
    }
    task.wait = wait;
    // To the back of the queue, so that waiters are served in turn.
    this.tasks.delete(task);
    this.tasks.add(task);
    return undefined;
  }

  private nextReady(): Task | undefined {
    const breathing = this.breathing();
    for (const task of breathing ? [breathing] : this.tasks) {
      if (breathing || task.thread.cancellation) task.answer = { value: undefined };
      if (task.wait?.kind === 'condition') task.answer ??= this.poll(task.wait);
      if (task.answer) return task;
    }
    return undefined;
  }

  private poll(condition: Condition): Answer | undefined {
    if (condition.ready()) return { value: true };
    return this.clock.now() >= condition.deadline ? { value: false } : undefined;
  }

  /** Decides what happens if nothing else does. */
  private setAlarm(): void {
    const tasks = [...this.tasks];
    const hostIsWorking = tasks.some((task) => task.wait?.kind === 'host');
    const deadline = this.nextDeadline();
    if (deadline < Infinity) {
      // Virtual time must not outrun the host's handlers, or every timeout would strike during one.
      if (hostIsWorking || this.clock.real) this.waitInRealTime(deadline);
      else this.cancelAlarm = this.alarm(0, () => this.clock.passUntil(deadline));
      return;
    }
    // A thread with a signal waits as long as the host wishes.
    const stuck = hostIsWorking
      ? undefined
      : tasks.find(({ thread, signal }) => !signal && !heldUpByThread(thread));
    if (!stuck) return;
    this.cancelAlarm = this.alarm(this.limits.idleTime, () => {
      const what = `deadlock: ${waitChain(stuck.thread).text}, and nothing else runs`;
      stuck.answer = { error: limitError(this.limits, 'idleTime', what) };
    });
  }

  private waitInRealTime(deadline: number): void {
    const start = performance.now();
    const ticks = deadline - this.clock.now();
    const cancel = this.alarm(Math.ceil(ticks / TICKS_PER_MILLISECOND), () => undefined);
    this.cancelAlarm = () => {
      cancel();
      const passed = Math.floor((performance.now() - start) * TICKS_PER_MILLISECOND);
      this.clock.skip(Math.min(passed, deadline - this.clock.now()));
    };
  }

  /** Gives the function that calls it off. */
  private alarm(milliseconds: number, action: () => void): () => void {
    let armed = true;
    const ring = () => {
      if (!armed) return;
      this.sliceStart = performance.now();
      action();
      this.wake();
    };
    const timer = milliseconds > 0 ? setTimeout(ring, Math.min(milliseconds, 2 ** 31 - 1)) : undefined;
    if (timer === undefined) this.afterEventLoop(ring);
    return () => {
      armed = false;
      clearTimeout(timer);
    };
  }

  private afterEventLoop(action: () => void): void {
    // Browsers have no `setImmediate`, and Node delays a timeout by a millisecond.
    const host: { setImmediate?: (run: () => void) => unknown } = globalThis;
    (host.setImmediate ?? setTimeout)(() => {
      this.sliceStart = performance.now();
      action();
    });
  }

  private sliceIsOver(): boolean {
    return performance.now() - this.sliceStart > TIME_SLICE;
  }

  private breathing(): Task | undefined {
    for (const task of this.tasks) if (task.wait?.kind === 'breathe') return task;
    return undefined;
  }

  private nextDeadline(): number {
    let deadline = Infinity;
    for (const { thread } of this.tasks)
      deadline = Math.min(deadline, thread.waitingFor?.deadline ?? Infinity);
    return deadline;
  }
}

function resume<T>(procedure: Procedure<T>, answer: Answer): IteratorResult<Wait, T> {
  return 'error' in answer ? procedure.throw(answer.error) : procedure.next(answer.value);
}

function* settle<T>(
  procedure: Procedure<T>,
  resolve: (value: T) => void,
  reject: (error: unknown) => void,
): Procedure<void> {
  try {
    resolve(yield* procedure);
  } catch (error) {
    reject(error);
  }
}

function isBlocked(thread: Thread): boolean {
  return thread.waitingFor !== undefined;
}

function heldUpByThread(thread: Thread): boolean {
  return thread.waitingFor?.holder?.() !== undefined;
}

function deadlock(thread: Thread): AmlError {
  return new AmlError('AE_ACQUIRE_DEADLOCK', `deadlock: ${waitChain(thread).text}`);
}

function refusePromise({ who, promise }: HostWait): AmlError {
  // Nobody is left to hear of a rejection.
  promise.then(undefined, () => undefined);
  return new AmlError(
    'AE_SUPPORT',
    `${who} returned a promise; use evaluateAsync, or the Async form of this call`,
  );
}

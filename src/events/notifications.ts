import { hostFailure, type AmlError } from '../core/error.js';
import { limitError, type Limits } from '../core/limits.js';
import { Listeners, type Muting } from '../core/listeners.js';
import type { Thread } from '../interpreter/threads/thread.js';

export interface Notification {
  /** The device, processor or thermal zone. */
  readonly path: string;
  readonly value: number;
}

export type NotifyListener = (notification: Notification) => unknown;

interface Queued {
  readonly notification: Notification;
  readonly thread: Thread | undefined;
}

/** The bytes of memory charged for a queued notification. */
const ENTRY_COST = 128;

/** `Notify` only queues: listeners run when the thread waits or ends, so they may evaluate AML themselves. */
export class Notifications {
  readonly listeners: Listeners<NotifyListener>;
  private queue: Queued[] = [];
  private delivering = false;
  private readonly failures = new WeakMap<Thread, AmlError>();

  constructor(
    private readonly limits: Limits,
    private readonly reserve: (bytes: number) => void,
    muting: Muting,
  ) {
    this.listeners = new Listeners(muting);
  }

  get bytesUsed(): number {
    return this.queue.length * ENTRY_COST;
  }

  get pending(): boolean {
    return this.queue.length > 0;
  }

  post(path: string, value: number, thread: Thread | undefined): void {
    if (this.listeners.all.length === 0) return;
    this.reserve(ENTRY_COST);
    this.queue.push({ notification: Object.freeze({ path, value }), thread });
  }

  /** Calls the listeners for all queued notifications. Returns whether there were any. */
  deliver(): boolean {
    if (this.delivering || this.queue.length === 0) return false;
    this.delivering = true;
    const origin = this.queue[0]?.thread;
    for (let round = 0; this.queue.length > 0; round++) {
      const batch = this.queue;
      this.queue = [];
      if (round <= this.limits.callDepth) batch.forEach((queued) => this.send(queued, origin));
      else this.fail(origin, limitError(this.limits, 'callDepth', 'notifications keep causing each other'));
    }
    this.delivering = false;
    return true;
  }

  /** Throws the first failure of a listener to one of this thread's notifications. */
  check(thread: Thread): void {
    const failure = this.failures.get(thread);
    if (!failure) return;
    this.failures.delete(thread);
    throw failure;
  }

  private send({ notification, thread }: Queued, origin: Thread | undefined): void {
    for (const listener of this.listeners.all) {
      try {
        listener(notification);
      } catch (error) {
        const failure = hostFailure(`the Notify listener for ${notification.path}`, error);
        this.fail(thread ?? origin, failure);
      }
    }
  }

  private fail(thread: Thread | undefined, failure: AmlError): void {
    if (thread && !this.failures.has(thread)) this.failures.set(thread, failure);
  }
}

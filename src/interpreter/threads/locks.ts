import { AmlError } from '../../core/error.js';
import type { Mutex } from '../../namespace/objects.js';
import { COST } from '../costs.js';
import type { Execution } from '../execution.js';
import { sleepUntil, until, type Procedure } from './procedure.js';
import { Thread } from './thread.js';

interface HeldMutex {
  readonly mutex: Mutex;
  /** Whether sync level order applies. It does not for the locks that the interpreter takes implicitly. */
  readonly ordered: boolean;
  count: number;
  /** Whether it counts towards the current sync level. */
  raisesLevel: boolean;
}

/** The mutexes that one execution holds (ACPI 6.5, 19.6.88). */
export class Locks {
  private holds: HeldMutex[] = [];

  constructor(private readonly execution: Execution) {}

  get held(): Mutex[] {
    return this.holds.map(({ mutex }) => mutex);
  }

  /** Gives false when the deadline came first. */
  *acquire(mutex: Mutex, deadline: number, ordered: boolean): Procedure<boolean> {
    return this.tryAcquire(mutex, ordered) || (yield* this.waitToAcquire(mutex, deadline, ordered));
  }

  /** Like `acquire`, but for an instruction, which waits through the journal. */
  acquireInInstruction(mutex: Mutex, deadline: number, ordered: boolean): boolean {
    const { journal } = this.execution;
    if (journal.replaying) return journal.replay() as boolean;
    return this.tryAcquire(mutex, ordered)
      ? journal.record(true)
      : journal.perform(this.waitToAcquire(mutex, deadline, ordered));
  }

  /** Lets an instruction that has released the global lock wait until the firmware has it back. */
  awaitGlobalRelease(): void {
    const { journal, interpreter } = this.execution;
    const release = interpreter.host.awaitGlobalLockRelease();
    if (release) journal.perform(release);
    else journal.keep(undefined);
  }

  /** Takes a method's lock. A wait replays the instruction, so this must be the instruction's first effect. */
  enter(lock: Mutex, ordered: boolean): void {
    if (ordered) this.checkOrder(lock);
    const { journal } = this.execution;
    if (journal.replaying || !this.isFree(lock) || this.isReservedForWaiters(lock))
      journal.perform(this.awaitTurn(lock, Infinity));
    this.take(lock, ordered);
  }

  /** As in ACPICA, a `Serialized` method leaves the sync level as it found it, whatever it still holds. */
  exit(lock: Mutex, ordered: boolean): void {
    const { holds } = this;
    if (ordered && lock.depth === 1) {
      for (let i = holds.length - 1, hold = holds[i]; hold && hold.mutex !== lock; hold = holds[--i])
        hold.raisesLevel = false;
    }
    this.drop(lock, ordered);
  }

  /** The `Release` operator. */
  release(mutex: Mutex): void {
    const { path } = mutex.node;
    const { owner } = mutex;
    if (owner instanceof Thread && owner !== this.execution.thread) {
      throw new AmlError(
        'AE_AML_NOT_OWNER',
        `${path} cannot be released: it is held by ${owner.toString()}`,
        { path },
      );
    }
    let holder: Execution | undefined = this.execution;
    while (holder && !holder.locks.find(mutex, true)) holder = holder.parent;
    if (!holder)
      throw new AmlError('AE_AML_MUTEX_NOT_ACQUIRED', `${path} cannot be released: it is not held`, { path });
    const highest = this.highest();
    if (highest && highest.syncLevel > mutex.syncLevel) {
      throw new AmlError(
        'AE_AML_MUTEX_ORDER',
        `${describe(mutex)} cannot be released before ${describe(highest)}`,
        { path },
      );
    }
    holder.locks.leave(mutex, true);
  }

  leave(mutex: Mutex, ordered: boolean): void {
    const { globalLock, host } = this.execution.interpreter;
    this.drop(mutex, ordered);
    if (mutex === globalLock && mutex.depth === 0) host.yieldGlobalLock();
  }

  /** Releases every mutex, and returns those that were still held. */
  releaseAll(): Mutex[] {
    const held: Mutex[] = [];
    for (let hold = this.holds.at(-1); hold; hold = this.holds.at(-1)) {
      hold.mutex.depth -= hold.count - 1;
      hold.count = 1;
      this.leave(hold.mutex, hold.ordered);
      if (hold.mutex.node.attached) held.push(hold.mutex);
    }
    return held;
  }

  /** Takes the mutex if that needs no wait. */
  private tryAcquire(mutex: Mutex, ordered: boolean): boolean {
    const { meter, globalLock, host } = this.execution.interpreter;
    meter.count(COST.acquire);
    if (ordered) this.checkOrder(mutex);
    if (!this.isFree(mutex) || this.isReservedForWaiters(mutex)) return false;
    if (mutex === globalLock && mutex.depth === 0 && !host.tryClaimGlobalLock()) return false;
    this.take(mutex, ordered);
    return true;
  }

  private *waitToAcquire(mutex: Mutex, deadline: number, ordered: boolean): Procedure<boolean> {
    if (!(yield* this.awaitTurn(mutex, deadline))) return false;
    const { globalLock, host } = this.execution.interpreter;
    const first = mutex.depth === 0;
    this.take(mutex, ordered);
    if (!first || mutex !== globalLock) return true;
    let granted = false;
    try {
      granted = yield* host.claimGlobalLock(deadline);
    } finally {
      if (!granted) this.drop(mutex, ordered);
    }
    return granted;
  }

  private isFree(mutex: Mutex): boolean {
    return mutex.owner === undefined || mutex.owner === this.execution.thread;
  }

  /** Whether the mutex has been released to waiting threads that have not yet run. */
  private isReservedForWaiters(mutex: Mutex): boolean {
    return mutex.owner === undefined && this.execution.interpreter.scheduler.isAwaited(mutex);
  }

  private *awaitTurn(mutex: Mutex, deadline: number): Procedure<boolean> {
    // Earlier waiters go first. Otherwise a loop that releases and acquires the mutex would starve them.
    if (this.isReservedForWaiters(mutex)) yield* sleepUntil(0);
    if (this.isFree(mutex)) return true;
    const { node } = mutex;
    return yield* until({
      what: `${node.object === mutex ? 'mutex' : 'serialized method'} ${node.path}`,
      path: node.path,
      deadline,
      resource: mutex,
      ready: () => this.isFree(mutex),
      holder: () => (mutex.owner instanceof Thread ? mutex.owner : undefined),
    });
  }

  private checkOrder(mutex: Mutex): void {
    const highest = this.highest();
    if (!highest || highest.syncLevel <= mutex.syncLevel) return;
    throw new AmlError(
      'AE_AML_MUTEX_ORDER',
      `${describe(mutex)} cannot be taken while ${describe(highest)} is held`,
      { path: mutex.node.path },
    );
  }

  /** The held mutex that sets the current sync level. */
  private highest(): Mutex | undefined {
    let highest: Mutex | undefined;
    for (const { mutex, raisesLevel } of this.holds) {
      if (raisesLevel && mutex.node.attached && mutex.syncLevel > (highest?.syncLevel ?? 0)) highest = mutex;
    }
    this.execution.interpreter.meter.count(COST.syncLevelSearch(this.holds.length));
    return highest;
  }

  private find(mutex: Mutex, ordered: boolean): HeldMutex | undefined {
    for (let i = this.holds.length - 1; i >= 0; i--) {
      const hold = this.holds[i];
      if (hold?.mutex === mutex && hold.ordered === ordered) return hold;
    }
    return undefined;
  }

  private take(mutex: Mutex, ordered: boolean): void {
    const hold = mutex.depth > 0 ? this.find(mutex, ordered) : undefined;
    if (hold) hold.count++;
    else this.holds.push({ mutex, ordered, count: 1, raisesLevel: ordered });
    mutex.owner = this.execution.thread;
    mutex.depth++;
  }

  private drop(mutex: Mutex, ordered: boolean): void {
    const hold = this.find(mutex, ordered);
    if (!hold) return;
    if (--mutex.depth === 0) mutex.owner = undefined;
    if (--hold.count > 0) return;
    if (hold === this.holds[this.holds.length - 1]) this.holds.pop();
    else this.holds = this.holds.filter((other) => other !== hold);
  }
}

function describe(mutex: Mutex): string {
  return `${mutex.node.path} (sync level ${mutex.syncLevel})`;
}

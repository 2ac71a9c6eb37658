import { Space } from '../core/spaces.js';
import { immediately, until, type Procedure } from '../interpreter/threads/procedure.js';
import type { Scheduler } from '../interpreter/threads/scheduler.js';
import type { TableManager } from '../tables/manager.js';
import type { Table } from '../tables/table.js';
import type { Interrupts } from './interrupts/interrupts.js';
import type { RegionDispatch } from './regions/dispatch.js';

/** The lock's place in the FACS, and its bits (ACPI 6.5, 5.2.10.1). */
const LOCK_OFFSET = 16;
const LOCK_SIZE = 4;
const PENDING = 1;
const OWNED = 2;

/** The lock's field in the FACS. It stays open while the lock is wanted or held. */
interface LockField {
  read(): Procedure<number>;
  write(bits: number): Procedure<unknown>;
  /** Whether the firmware may have released the lock since it was last read. */
  mayBeFree(): boolean;
  /** Releases the lock and closes the field, if that needs no wait and the firmware need not be told. */
  tryGiveBack?(): boolean;
  close(): void;
}

/** The handshake by which the operating system and the firmware share the global lock. */
export class GlobalLock {
  private held: LockField | undefined = undefined;
  private releasing = false;
  /** How many releases have been started. */
  private releases = 0;

  constructor(
    private readonly tables: TableManager,
    private readonly interrupts: Interrupts,
    private readonly dispatch: RegionDispatch,
    private readonly scheduler: Scheduler,
    /** Starts a procedure for a caller that cannot wait. */
    private readonly detach: (task: string, procedure: Procedure<void>) => void,
  ) {}

  /** Takes the lock if it is free, and the handshake does not involve the host's memory. */
  tryClaim(): boolean {
    if (this.releasing) return false;
    const table = this.sharedTable();
    if (!table) return true;
    // A FACS in the host's memory would be mapped twice if the lock were not free.
    if (table.content.origin === 'remote' || table.origin === 'physical') return false;
    const field = this.inView(table);
    if (field.tryTake()) this.held = field;
    else field.close();
    return this.held === field;
  }

  /** Takes the lock, or returns false if the deadline comes first. Without a FACS, no handshake is needed. */
  *claim(deadline: number): Procedure<boolean> {
    yield* this.awaitRelease();
    const table = this.sharedTable();
    if (!table) return true;
    const { content } = table;
    const field = content.origin === 'remote' ? this.inRemoteMemory(content.address) : this.inView(table);
    try {
      // Each round sets the pending bit again, since the firmware may have released and retaken the lock.
      for (;;) {
        const bits = yield* field.read();
        if (!(bits & OWNED)) return yield* this.take(field, bits);
        if (!(bits & PENDING)) yield* field.write(bits | PENDING);
        const ready = () => field.mayBeFree();
        if (!(yield* until({ what: 'the global lock, which the firmware holds', deadline, ready })))
          return false;
      }
    } finally {
      if (!this.held) field.close();
    }
  }

  /** Starts the release. With asynchronous hardware, it goes on as a thread of its own. */
  release(): void {
    const field = this.held;
    this.held = undefined;
    if (field && !field.tryGiveBack?.()) this.detach('releasing the global lock', this.giveBack(field));
  }

  /** Waits for a release to end, so that later accesses follow it. A synchronous call cannot, and goes on. */
  settle(): Procedure<void> | undefined {
    return this.releasing && this.scheduler.canHalt ? this.awaitRelease() : undefined;
  }

  /** Runs a procedure, and waits for a release that it has started, so that no access follows its result. */
  *outlasting<T>(procedure: Procedure<T>): Procedure<T> {
    const before = this.releases;
    try {
      return yield* procedure;
    } finally {
      if (this.releases !== before && !this.scheduler.current?.cancellation) yield* this.awaitRelease();
    }
  }

  private sharedTable(): Table | undefined {
    const facs = this.tables.facs();
    return facs && !this.tables.fadt()?.hardwareReduced ? facs : undefined;
  }

  private *awaitRelease(): Procedure<void> {
    yield* until({
      what: 'the release of the global lock',
      deadline: Infinity,
      ready: () => !this.releasing,
    });
  }

  private *take(field: LockField, bits: number): Procedure<true> {
    try {
      yield* field.write((bits & ~PENDING) | OWNED);
    } catch (error) {
      // The write of a cancelled thread still arrives, and would lock the firmware out for good.
      if (this.scheduler.current?.cancellation)
        this.detach('releasing the global lock', this.giveBack(field));
      throw error;
    }
    this.held = field;
    return true;
  }

  private *giveBack(field: LockField): Procedure<void> {
    this.releasing = true;
    this.releases++;
    try {
      const bits = yield* field.read();
      yield* field.write(bits & ~(OWNED | PENDING));
      field.close();
      if (bits & PENDING) yield* this.interrupts.hardware.signalLockRelease();
    } finally {
      this.releasing = false;
    }
  }

  private inView(table: Table): LockField & { tryTake(): boolean } {
    // A dump may show the lock as owned. Unless the host can reach this FACS, nothing would ever release it.
    const unattended = table.origin !== 'physical' && !this.tables.isHeldByHost(table);
    const facs = this.tables.hold(table);
    const bits = () => facs[LOCK_OFFSET] ?? 0;
    if (unattended) facs[LOCK_OFFSET] = bits() & ~OWNED;
    return {
      read: () => immediately(bits),
      write: (value) => immediately(() => (facs[LOCK_OFFSET] = value)),
      mayBeFree: () => (bits() & (OWNED | PENDING)) !== (OWNED | PENDING),
      tryTake: () => {
        if (bits() & OWNED) return false;
        facs[LOCK_OFFSET] = (bits() & ~PENDING) | OWNED;
        return true;
      },
      tryGiveBack: () => {
        // Unmapping physical memory may fail, which `giveBack` reports.
        if (bits() & PENDING || table.origin === 'physical') return false;
        this.releases++;
        facs[LOCK_OFFSET] = bits() & ~OWNED;
        this.tables.release(table);
        return true;
      },
      close: () => this.tables.release(table),
    };
  }

  private inRemoteMemory(facs: bigint): LockField {
    const { dispatch, scheduler } = this;
    const address = facs + BigInt(LOCK_OFFSET);
    const range = { path: '(global lock)', space: Space.SystemMemory, address, length: LOCK_SIZE };
    let threadsAtRead = 0;
    return {
      *read() {
        threadsAtRead = scheduler.threadCount;
        return Number(yield* dispatch.accessOnce(range));
      },
      write: (bits) => dispatch.accessOnce(range, bits >>> 0),
      // The firmware announces a release with an SCI, and the host starts a thread to handle that.
      mayBeFree: () => scheduler.threadCount !== threadsAtRead,
      close: () => undefined,
    };
  }
}

import type { AmlError, FaultReporter } from '../core/error.js';
import type { Int } from '../core/integer.js';
import type { Value } from '../namespace/data.js';
import type { Node } from '../namespace/node.js';
import type { Method, Region } from '../namespace/objects.js';
import type { Instruction } from './code/instruction.js';
import type { Execution } from './execution.js';
import type { Frame } from './frame.js';
import type { Procedure } from './threads/procedure.js';
import type { HostValue } from './values/host-values.js';

/** Everything that the interpreter needs from the layers above it. */
export interface InterpreterHost {
  readonly report: FaultReporter;
  readonly tables: TableService;
  /** Bytes held outside the namespace that count against `limits.totalMemory`. */
  bytesUsed(): number;
  /** Called for each node that is removed from the namespace. */
  readonly removed: (node: Node) => void;
  /** Does pending work when a thread has to wait. Returns whether there was any. */
  readonly idle: () => boolean;
  hasIdleWork(): boolean;
  /** Finds the region's handler, and gives the region its channel. Any part that may wait is returned. */
  connect(region: Region): Procedure<void> | undefined;
  /** Gives the `_REG` call that a method's new region needs, if any. */
  announce(region: Region): Procedure<unknown> | undefined;
  /** Takes the global lock from the firmware. Gives false when the deadline came first. */
  claimGlobalLock(deadline: number): Procedure<boolean>;
  /** Takes the global lock from the firmware, if that needs no wait. */
  tryClaimGlobalLock(): boolean;
  yieldGlobalLock(): void;
  /** Waits until the firmware has the lock back, where that takes accesses that give promises. */
  awaitGlobalLockRelease(): Procedure<void> | undefined;
  notify(node: Node, value: number): void;
  /** Reports a store to `Debug`. `value` is a function so that nothing is converted when there is no listener. */
  debug(value: () => HostValue): void;
  delay(kind: 'sleep' | 'stall', microseconds: number): void;
  /** Reports a `Fatal`, and returns whether the evaluation should abort. */
  fatal(type: number, code: number, argument: Int): boolean;
  resumesAfter(error: AmlError): boolean;
}

/** What the table operators need from the table manager. A table is identified by its index. */
export interface TableService {
  /** Whether `Load` and `LoadTable` give a handle, as before ACPI 6.4. */
  readonly givesHandles: boolean;
  find(signature: string, oemId: string, oemTableId: string): number | undefined;
  extent(index: number): { readonly address: Int; readonly length: number };
  /**
   * Returns the new table's index. On a failure that the dialect forgives, this returns `undefined` and
   * `load` false.
   */
  install(bytes: Uint8Array): number | undefined;
  /** The index of the input's table that belongs in unwritten simulated memory, or the reason that none does. */
  dumpedIn(region: Region): number | string | undefined;
  load(index: number, scope: Node): Procedure<boolean>;
  unload(index: number): Procedure<void>;
}

/** Watches code run, for tracing and coverage. `statement` and `branch` need `Interpreter.probing`. */
export interface Observer {
  enter(frame: Frame): void;
  leave(frame: Frame, result: Value | undefined, error: AmlError | undefined): void;
  /** Reports a finished call of a host method, which has no frame to enter or leave. */
  hostCall(method: Method, args: readonly Value[], result: Value | undefined, error?: AmlError): void;
  statement(frame: Frame): void;
  branch(frame: Frame, taken: boolean): void;
}

/** Sees each instruction that has operands or a result, in the code that is decoded after it was set. */
export interface Follower {
  before(frame: Frame, instruction: Instruction): void;
  /** It is not called for a branch or a return, nor if the instruction fails. */
  after(frame: Frame, instruction: Instruction): void;
}

/** A debugger's view of running code. While one is set, the code has probes and returns after each operator. */
export interface Inspector {
  /** Hears that a statement is about to run. */
  statement(frame: Frame): void;
  /** Hears of a read or write of a name, or of a write into a package, buffer or string. */
  used(execution: Execution, target: Node | Value, write: boolean, value: Value | undefined): void;
  /** Hears that a frame is about to end without an error. */
  returns(frame: Frame, result: Value | undefined): void;
  /** Called between two instructions. Returns whether all threads are to halt there. */
  haltsAt(frame: Frame): boolean;
  /** Called before a failure unwinds any frame. Returns whether all threads are to halt there. */
  haltsFor(frame: Frame, error: AmlError): boolean;
  /** Stands in for the host's `resumesAfter`, so that a replay can repeat its answers. */
  resumesAfter(error: AmlError): boolean;
}

/** Watches `While` loops that go on for long. Each method gets the frame while it stands at the loop. */
export interface LoopWatcher {
  /** Hears that a loop starts, and gives the time from which `repeat` is to be called. */
  begin(frame: Frame, deadline: number): number;
  /** Called after each further round. Gives the time at which the loop is to fail. */
  repeat(frame: Frame): number | undefined;
}

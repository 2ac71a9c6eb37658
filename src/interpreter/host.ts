import type { AmlError, Report } from '../core/error.js';
import type { Int } from '../core/integer.js';
import type { Value } from '../namespace/data.js';
import type { Node } from '../namespace/node.js';
import type { Method, Region } from '../namespace/objects.js';
import type { Frame } from './frame.js';
import type { Procedure } from './threads/procedure.js';
import type { HostValue } from './values/host-values.js';

/** All that the interpreter needs from the rooms above it. */
export interface InterpreterHost {
  readonly report: Report;
  readonly tables: TableService;
  /** Bytes held outside the namespace that count against `limits.totalMemory`. */
  bytesUsed(): number;
  /** Hears of each node as it goes. */
  readonly removed: (node: Node) => void;
  /** Called when a thread has to wait. Gives whether it did anything. */
  readonly idle: () => boolean;
  /** Finds the region's handler, and gives the region its channel. */
  connect(region: Region): Procedure<void>;
  /** Gives the `_REG` call that a method's new region needs, if any. */
  announce(region: Region): Procedure<unknown> | undefined;
  /** Takes the global lock from the firmware. Gives false when the deadline came first. */
  claimGlobalLock(deadline: number): Procedure<boolean>;
  yieldGlobalLock(): void;
  notify(node: Node, value: number): void;
  /** `value` converts on demand, since mostly nobody listens. */
  debug(value: () => HostValue): void;
  delay(kind: 'sleep' | 'stall', microseconds: number): void;
  /** Gives whether to abort. */
  fatal(type: number, code: number, argument: Int): boolean;
  resumesAfter(error: AmlError): boolean;
}

/** Tables are known by their index. */
export interface TableService {
  /** Whether `Load` and `LoadTable` give a handle, as before ACPI 6.4. */
  readonly givesHandles: boolean;
  find(signature: string, oemId: string, oemTableId: string): number | undefined;
  extent(index: number): { readonly address: Int; readonly length: number };
  /** Gives `undefined`, and `load` false, for the failures that the dialect forgives. */
  install(bytes: Uint8Array): number | undefined;
  load(index: number, scope: Node): Procedure<boolean>;
  unload(index: number): Procedure<void>;
}

/** Watches code run, for tracing and coverage. `statement` and `branch` need `Interpreter.probing`. */
export interface Observer {
  enter(frame: Frame): void;
  leave(frame: Frame, result: Value | undefined, error: AmlError | undefined): void;
  /** A whole call of a method that is the host's. */
  hostCall(method: Method, args: readonly Value[], result: Value | undefined, error?: AmlError): void;
  statement(frame: Frame): void;
  branch(frame: Frame, taken: boolean): void;
}

import type { AmlError, CallSite } from '../../core/error.js';
import type { PciAddress } from '../../core/spaces.js';
import type { Access } from '../../events/regions/handler.js';
import type { AmlArgument, AmlValue } from '../../interpreter/values/host-values.js';

export type WatchDirection = 'read' | 'write' | 'access';

export type BreakpointRequest = (
  | { readonly kind: 'method'; readonly path: string }
  /** `offset` is where the statement starts, as in `CallSite` and `Listing.statements`. */
  | { readonly kind: 'statement'; readonly table: string; readonly offset: number }
  /** ASL's `BreakPoint` statement, which does nothing without this. */
  | { readonly kind: 'BreakPoint' }
  /** A name or field. It stops just after the use. `on` is `'write'` by default. */
  | { readonly kind: 'name'; readonly path: string; readonly on?: WatchDirection | undefined }
  /** `length` bytes of an address space, 1 by default. Without `pci`, any PCI function matches. */
  | {
      readonly kind: 'address';
      readonly space: number;
      readonly address: number | bigint;
      readonly length?: number | undefined;
      readonly pci?: PciAddress | undefined;
      readonly on?: WatchDirection | undefined;
    }
  /** Any AML error, or those with one code, before the frames unwind. */
  | { readonly kind: 'error'; readonly code?: string | undefined }
) & {
  /** An expression such as `Arg0 == 3 && (FLAG & 1)`. For a name or an address, `Value` is what was read or written. */
  readonly condition?: string | undefined;
  /** What warnings call the breakpoint. The default is its ID. */
  readonly label?: string | undefined;
};

export type Breakpoint = BreakpointRequest & { readonly id: number };

export interface DebugStop {
  readonly kind: 'stopped';
  /** `entry` is the run's first statement, where going back ends too. `write` is where `backToWrite` arrives. */
  readonly reason: 'entry' | 'step' | 'pause' | 'breakpoint' | 'write';
  /** The ID of the thread that stopped. */
  readonly thread: number;
  /** The statement that is about to run or, for a use, an access or an error, the one that made it. */
  readonly site: CallSite;
  /** The breakpoints that were hit. */
  readonly breakpoints: readonly Breakpoint[];
  /** The read or write of a name that caused the stop. For a write, `value` is what was stored. */
  readonly use?: { readonly path: string; readonly write: boolean; readonly value: AmlValue | undefined };
  /** The hardware access that caused the stop. */
  readonly access?: Access;
  /** The error that is about to unwind the frames. */
  readonly error?: AmlError;
  /** Sentences to show the user, such as that a condition failed, or that a replay may differ from the run. */
  readonly warnings: readonly string[];
}

export type DebugOutcome = (
  | DebugStop
  | { readonly kind: 'finished'; readonly result: unknown; readonly warnings: readonly string[] }
  /** A run that was cancelled fails with `AE_ABORT_METHOD`. */
  | { readonly kind: 'failed'; readonly error: AmlError; readonly warnings: readonly string[] }
) & {
  /** After a step out, the method that was left and the value that it returned, if it returned one. */
  readonly returned?: { readonly path: string; readonly value: AmlValue };
};

export interface DebugThread {
  /** Counts from 1 in each run, and stays the same after going back. */
  readonly id: number;
  /** What the host asked for, such as a method's path. */
  readonly task: string;
  /** What it waits for, such as "mutex \MTX0". */
  readonly waitingFor: string | undefined;
  /** Innermost first. */
  readonly frames: readonly DebugFrame[];
}

/** A running method, or a table that is being loaded. It is valid until the run goes on. */
export interface DebugFrame {
  readonly site: CallSite;
  args(): DebugVariable[];
  /** All eight. One that is not set has no value. */
  locals(): DebugVariable[];
  /** The objects that the method has declared so far. */
  names(): DebugVariable[];
  /** Looks at a variable, or at a name as this frame's code would find it. */
  variable(name: string): DebugVariable;
  /** Computes an expression, as a condition is computed. It calls no method and reads no hardware. */
  evaluate(expression: string): AmlValue;
  /** Changes a variable, a name, or a field in simulated storage. */
  set(name: string, value: AmlArgument): void;
}

export interface DebugVariable {
  readonly name: string;
  /** The path of a named object. */
  readonly path?: string;
  /** Such as `Integer`, `FieldUnit` or `Uninitialized`. */
  readonly type: string;
  readonly value: AmlValue | undefined;
  /** Why a field's value cannot be shown without an access. */
  readonly unavailable?: string;
}

import { checkChoice, checkFunction, checkKeys } from '../../core/arguments.js';
import { siteIn, hostFailure, type AmlError, type CallSite } from '../../core/error.js';
import { canonicalPath } from '../../core/name.js';
import type { Access } from '../../events/regions/handler.js';
import { TICKS_PER_MICROSECOND } from '../../hardware/clock.js';
import { preview } from '../../interpreter/access/preview.js';
import { FIRST_ARG } from '../../interpreter/code/operand.js';
import type { Frame } from '../../interpreter/frame.js';
import type { Observer } from '../../interpreter/host.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { AmlValue } from '../../interpreter/values/host-values.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Value } from '../../namespace/data.js';
import type { Method } from '../../namespace/objects.js';

export type TracePayload =
  /** `site` is the method's declaration. A method that is the host's has none. */
  | {
      readonly kind: 'call';
      readonly path: string;
      readonly args: readonly (AmlValue | undefined)[];
      readonly site: CallSite | undefined;
    }
  | { readonly kind: 'return'; readonly path: string; readonly result: AmlValue | undefined }
  | { readonly kind: 'error'; readonly path: string; readonly error: AmlError }
  | { readonly kind: 'statement'; readonly site: CallSite }
  /** The predicate of an `If` or `While`. */
  | { readonly kind: 'branch'; readonly site: CallSite; readonly taken: boolean }
  | { readonly kind: 'access'; readonly access: Access };

export type TraceDetail =
  /** `sent` is the buffer that was written to a bus. The reply is in `access.request`. */
  | { readonly kind: 'access'; readonly access: Access; readonly sent?: Uint8Array }
  /** The value that was read from a field or stored to it. It follows the field's accesses. */
  | {
      readonly kind: 'field';
      readonly path: string;
      readonly write: boolean;
      readonly value: AmlValue | undefined;
    }
  /** The start of a `Sleep` or a `Stall`. */
  | { readonly kind: 'sleep' | 'stall'; readonly microseconds: number };

export interface TracePosition {
  /** The number of traced calls around it. */
  readonly depth: number;
  /** The ID of the thread. Each evaluation runs on a thread of its own. */
  readonly thread: number;
}

export type TraceEvent = TracePayload & TracePosition;

/** An event of a trace with `details`. `time` is the machine's clock, in microseconds. */
export type DetailedTraceEvent = (Exclude<TracePayload, { kind: 'access' }> | TraceDetail) &
  TracePosition & { readonly time: number };

export type DetailedTraceListener = (event: DetailedTraceEvent) => unknown;

export type TraceListener = (event: TraceEvent) => unknown;

export interface TraceOptions {
  /** Traces only this method, and what it calls. It need not exist yet. */
  readonly method?: string | undefined;
  /** Stops when the first traced call has ended. */
  readonly once?: boolean | undefined;
  /** Also tells of each statement and branch. */
  readonly statements?: boolean | undefined;
}

export interface DetailedTraceOptions extends TraceOptions {
  /** Also tells of delays and of fields' values, and gives each event its time. */
  readonly details: true;
}

interface Trace {
  readonly listener: TraceListener | DetailedTraceListener;
  readonly details: boolean;
  readonly method: string | undefined;
  readonly once: boolean;
  readonly statements: boolean;
  /** The traced calls that each thread is in. */
  readonly open: WeakMap<Thread, object[]>;
}

const wantsStatements = ({ statements }: Trace) => statements;
const wantsDetails = ({ details }: Trace) => details;

/** Turns what the interpreter does into events. With no trace running, the interpreter does not call it. */
export class Tracing implements Observer {
  private traces: readonly Trace[] = [];
  private stopListening: readonly (() => void)[] = [];

  constructor(private readonly kernel: Kernel) {}

  start(listener: Trace['listener'], options: TraceOptions & { readonly details?: boolean }): () => void {
    checkFunction('the listener', listener);
    checkKeys('the trace options', options, ['method', 'once', 'statements', 'details']);
    const trace: Trace = {
      listener,
      method: options.method === undefined ? undefined : canonicalPath(options.method),
      once: checkChoice('once', options.once ?? false, [true, false]),
      statements: checkChoice('statements', options.statements ?? false, [true, false]),
      details: checkChoice('details', options.details ?? false, [true, false]),
      open: new WeakMap(),
    };
    this.use([...this.traces, trace]);
    return () => this.stop(trace);
  }

  enter(frame: Frame): void {
    const { method, registers } = frame;
    if (method) this.call(frame, method, registers.slice(FIRST_ARG, FIRST_ARG + method.argumentCount));
  }

  leave(frame: Frame, result: Value | undefined, error: AmlError | undefined): void {
    if (frame.method) this.end(frame, frame.method, result, error);
  }

  hostCall(method: Method, args: readonly Value[], result: Value | undefined, error?: AmlError): void {
    this.call(args, method, args);
    this.end(args, method, result, error);
  }

  statement({ site }: Frame): void {
    this.sendIfTraced({ kind: 'statement', site }, wantsStatements);
  }

  branch({ site }: Frame, taken: boolean): void {
    this.sendIfTraced({ kind: 'branch', site, taken }, wantsStatements);
  }

  private call(
    token: object,
    { node: { path }, body }: Method,
    values: readonly (Value | undefined)[],
  ): void {
    const site = 'source' in body ? siteIn(body.source, path, body.offset) : undefined;
    for (const trace of this.traces) {
      const open = this.openCalls(trace);
      if (open.length === 0 && (trace.method ?? path) !== path) continue;
      this.send(trace, { kind: 'call', path, args: values.map((value) => this.preview(value)), site });
      open.push(token);
    }
  }

  private end(token: object, { node: { path } }: Method, result: Value | undefined, error?: AmlError): void {
    for (const trace of this.traces) {
      const open = this.openCalls(trace);
      if (open.at(-1) !== token) continue;
      open.pop();
      if (trace.once && open.length === 0 && !this.kernel.muting.on) this.stop(trace);
      this.send(
        trace,
        error ? { kind: 'error', path, error } : { kind: 'return', path, result: this.preview(result) },
      );
    }
  }

  private sendIfTraced(
    payload: TracePayload | TraceDetail,
    wants: (trace: Trace) => boolean,
    thread?: Thread,
  ): void {
    for (const trace of this.traces) {
      const inside = trace.method === undefined || this.openCalls(trace, thread).length > 0;
      if (inside && wants(trace)) this.send(trace, payload, thread);
    }
  }

  private send(
    trace: Trace,
    payload: TracePayload | TraceDetail,
    thread = this.kernel.interpreter.scheduler.current,
  ): void {
    if (this.kernel.muting.on) return;
    const event = { depth: this.openCalls(trace, thread).length, thread: thread?.id ?? 0, ...payload };
    try {
      // A trace without `details` is sent only the kinds of `TraceEvent`.
      if (trace.details) (trace.listener as DetailedTraceListener)({ ...event, time: this.now() });
      else (trace.listener as TraceListener)(event as TraceEvent);
    } catch (error) {
      // Throwing here could replace an AML error that is unwinding the stack, so the failure is only
      // reported.
      this.stop(trace);
      this.kernel.diagnostics.report(hostFailure('a trace listener', error), 'the trace was stopped');
    }
  }

  private openCalls({ open }: Trace, thread = this.kernel.interpreter.scheduler.current): object[] {
    const calls = (thread && open.get(thread)) ?? [];
    if (thread) open.set(thread, calls);
    return calls;
  }

  private now(): number {
    return this.kernel.interpreter.clock.now() / TICKS_PER_MICROSECOND;
  }

  private preview(value: Value | undefined): AmlValue | undefined {
    return preview(this.kernel.interpreter.namespace, value);
  }

  private stop(trace: Trace): void {
    this.use(this.traces.filter((other) => other !== trace));
  }

  private use(traces: readonly Trace[]): void {
    const { interpreter, dispatch, delayListeners } = this.kernel;
    this.traces = traces;
    interpreter.watch(
      traces.length > 0 ? this : undefined,
      traces.some(({ statements }) => statements),
    );
    interpreter.onField = traces.some(wantsDetails)
      ? ({ node: { path } }, write, value) =>
          this.sendIfTraced({ kind: 'field', path, write, value: this.preview(value) }, wantsDetails)
      : undefined;
    for (const stop of this.stopListening) stop();
    this.stopListening = [];
    if (traces.length === 0) return;
    this.stopListening = [
      dispatch.listeners.add((access, thread, sent) => {
        this.sendIfTraced({ kind: 'access', access }, ({ details }) => !details, thread);
        this.sendIfTraced({ kind: 'access', access, ...(sent && { sent }) }, wantsDetails, thread);
      }),
      delayListeners.add((delay) => this.sendIfTraced(delay, wantsDetails)),
    ];
  }
}

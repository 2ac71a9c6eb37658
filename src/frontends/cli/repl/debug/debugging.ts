import { siteKey } from '../../../../core/error.js';
import {
  AmlError,
  Debugger,
  type Acpi,
  type BreakpointRequest,
  type DebugFrame,
  type DebugOutcome,
  type DebugThread,
} from '../../../../index.js';
import { Listings } from '../../../../tools/disassembler/listings.js';
import { printWarning, type Output } from '../../../text/output.js';
import { showReturned, showStop } from './show.js';

/** How long Ctrl-C waits for the next statement, in milliseconds. A run that reaches none is cancelled. */
const PAUSE_TIMEOUT = 2000;

/** Something to run, and how to show its result. */
export interface ReplTask<T = unknown> {
  run(signal?: AbortSignal): Promise<T>;
  show(result: T): void;
}

/** A breakpoint as the user knows it. Its number lasts across reboots, and its `id` is the present machine's. */
export interface UserBreakpoint {
  readonly number: number;
  request: BreakpointRequest;
  readonly temporary: boolean;
  id: number;
}

/** What the REPL adds to the library's debugger: numbered breakpoints, and a selected thread and frame. */
export class Debugging {
  debug: Debugger;
  listings: Listings;
  breakpoints: readonly UserBreakpoint[] = [];
  /** What `run` repeats. */
  lastTarget: string | undefined;
  /** The selected frame. The innermost is 0. */
  level = 0;
  #threadId = 0;
  #task: ReplTask | undefined;
  #count = 0;
  /** The ID of the default breakpoint, which stops at ASL's `BreakPoint`. */
  #defaultId: number | undefined;

  constructor(
    acpi: Acpi,
    readonly out: Output,
  ) {
    this.debug = new Debugger(acpi);
    this.listings = new Listings(acpi);
    this.#updateDefault();
  }

  get isStopped(): boolean {
    return this.debug.state === 'stopped';
  }

  get thread(): DebugThread {
    const thread = this.debug.threads().find(({ id }) => id === this.#threadId);
    if (!thread) throw notStopped();
    return thread;
  }

  get frame(): DebugFrame {
    const frame = this.thread.frames[this.level];
    if (!frame) throw new AmlError('AE_NOT_FOUND', `thread ${this.#threadId} is in no method`);
    return frame;
  }

  /** Finds the statements at a location. A bare number is a line of the selected frame's file. */
  locate(word: string, purpose: 'stop' | 'show'): ReturnType<Listings['locate']> {
    return this.listings.locate(word, () => this.listings.lineOf(this.frame.site).file, purpose);
  }

  selectThread(id: number): void {
    this.#threadId = id;
    this.level = 0;
  }

  /** Moves the breakpoints to a new machine. */
  attach(acpi: Acpi): void {
    void this.debug.cancel();
    this.debug = new Debugger(acpi);
    const before = this.listings;
    this.listings = new Listings(acpi);
    for (const breakpoint of this.breakpoints) {
      breakpoint.request = onSameLine(breakpoint.request, before, this.listings);
      breakpoint.id = this.#arm(breakpoint.request, breakpoint.number);
    }
    // A listing that was made before the boot has had to guess at calls into other tables.
    this.listings.keepOnly([]);
    this.#defaultId = undefined;
    this.#updateDefault();
  }

  add(request: BreakpointRequest, temporary: boolean): UserBreakpoint {
    const id = this.#arm(request, this.#count + 1);
    const breakpoint = { number: ++this.#count, request, temporary, id };
    this.breakpoints = [...this.breakpoints, breakpoint];
    this.#updateDefault();
    return breakpoint;
  }

  remove(breakpoint: UserBreakpoint): void {
    this.debug.removeBreakpoint(breakpoint.id);
    this.breakpoints = this.breakpoints.filter((other) => other !== breakpoint);
    this.#updateDefault();
  }

  #arm(request: BreakpointRequest, number: number): number {
    return this.debug.addBreakpoint({ ...request, label: String(number) }).id;
  }

  /** The user's own breakpoint on `BreakPoint` takes the place of the default, so that its condition decides. */
  #updateDefault(): void {
    if (this.#defaultId !== undefined) this.debug.removeBreakpoint(this.#defaultId);
    const hasOwn = this.breakpoints.some(({ request }) => request.kind === 'BreakPoint');
    this.#defaultId = hasOwn ? undefined : this.debug.addBreakpoint({ kind: 'BreakPoint' }).id;
  }

  /** Runs a task under the debugger if there is a breakpoint, and else directly. */
  async perform<T>(task: ReplTask<T>, signal: AbortSignal): Promise<void> {
    if (this.breakpoints.length > 0) await this.start(task, signal, false);
    else task.show(await task.run(signal));
  }

  /** Abandons any run that is stopped, and starts this one. */
  async start(task: ReplTask, signal: AbortSignal, stopOnEntry: boolean): Promise<void> {
    await this.debug.cancel();
    this.#task = task;
    // Tables may have been loaded or replaced since they were listed.
    this.listings.keepOnly([]);
    await this.#follow(
      this.debug.start(() => task.run(), { stopOnEntry }),
      signal,
    );
  }

  /** Moves on or back, and shows where that leads. Going back also works just after the run has ended. */
  async move(go: (debug: Debugger) => Promise<DebugOutcome>, signal: AbortSignal): Promise<void> {
    if (!this.#task) throw notStopped();
    await this.#follow(go(this.debug), signal);
  }

  async #follow(moving: Promise<DebugOutcome>, signal: AbortSignal): Promise<void> {
    const { debug } = this;
    let timer: NodeJS.Timeout | undefined;
    const pause = () => {
      debug.pause();
      timer = setTimeout(() => void debug.cancel(), PAUSE_TIMEOUT);
    };
    signal.addEventListener('abort', pause);
    const outcome = await moving.finally(() => {
      signal.removeEventListener('abort', pause);
      clearTimeout(timer);
    });
    for (const warning of outcome.warnings) printWarning(this.out, warning);
    if (outcome.returned) showReturned(this.out, outcome.returned);
    if (outcome.kind === 'failed') throw outcome.error;
    if (outcome.kind === 'finished') return this.#task?.show(outcome.result);
    const hit = this.breakpoints.filter(({ id }) => outcome.breakpoints.some((other) => other.id === id));
    this.selectThread(outcome.thread);
    showStop(
      this.out,
      this.listings,
      outcome,
      this.frame,
      hit.map(({ number }) => number),
    );
    for (const breakpoint of hit) if (breakpoint.temporary) this.remove(breakpoint);
  }
}

/** A reboot compiles the source again, and an edit moves the offsets of all the code after it. */
function onSameLine(request: BreakpointRequest, before: Listings, after: Listings): BreakpointRequest {
  if (request.kind !== 'statement') return request;
  const source = before.sourceOf(request);
  if (!source || !after.files().includes(source.file)) return request;
  const copy = before.stopsFor(source).findIndex((stop) => siteKey(stop) === siteKey(request));
  const stop = after.stopsFor(source)[copy];
  return stop ? { ...request, table: stop.table, offset: stop.offset } : request;
}

export function notStopped(): AmlError {
  return new AmlError('AE_ACCESS', 'no run is stopped; set a breakpoint and call a method, or use "start"');
}

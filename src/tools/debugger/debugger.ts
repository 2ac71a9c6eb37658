import { Acpi } from '../../machine/acpi.js';
import { checkAcpi } from '../../machine/check-acpi.js';
import { checkChoice, checkFunction, checkKeys } from '../../core/arguments.js';
import { AmlError, siteKey } from '../../core/error.js';
import { canonicalPath } from '../../core/name.js';
import { preview } from '../../interpreter/access/preview.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import { BreakpointSet, matcherFor } from './breakpoints.js';
import { cancelled, type Ending, type Point } from './run.js';
import { STEP_KINDS, Stepper, type StepKind } from './stepping.js';
import { describeThreads } from './threads.js';
import { Timeline } from './timeline.js';
import type { Breakpoint, BreakpointRequest, DebugOutcome, DebugStop, DebugThread } from './types.js';
import { FrameVariables } from './variables.js';

/** Why a run stops at a point. */
type StopCause = Pick<DebugStop, 'reason'> &
  Partial<Pick<DebugStop, 'breakpoints' | 'use' | 'access' | 'warnings'>>;
type Goal = (point: Point) => StopCause | undefined;

/**
 * Runs a task on a machine under breakpoints. Each command that moves gives a promise of the next stop, or of
 * the task's end. Between runs it is not attached to the machine, and costs nothing.
 */
export class Debugger {
  readonly #acpi: Acpi;
  readonly #kernel: Kernel;
  readonly #breakpoints: BreakpointSet;
  readonly #stepper: Stepper;
  #timeline: Timeline | undefined;
  #at: { readonly point: Point; readonly stop: DebugStop } | undefined;
  #moving: Promise<DebugOutcome> | undefined;
  #cancelling: Promise<unknown> | undefined;
  #pausing = false;
  /** The clock and the count of threads when the last run ended. They tell whether the machine was used since. */
  #end = { time: 0, threads: 0 };

  constructor(acpi: Acpi) {
    checkAcpi(acpi);
    this.#acpi = acpi;
    this.#kernel = Acpi.partsOf(acpi).kernel;
    this.#breakpoints = new BreakpointSet(this.#kernel);
    this.#stepper = new Stepper(acpi);
  }

  get state(): 'idle' | 'running' | 'stopped' {
    if (this.#moving) return 'running';
    return this.#at ? 'stopped' : 'idle';
  }

  /** Where the run is stopped, if it is. */
  get stop(): DebugStop | undefined {
    return this.#moving ? undefined : this.#at?.stop;
  }

  get breakpoints(): Breakpoint[] {
    return this.#breakpoints.list();
  }

  /** Takes effect at once. The method, table or name need not exist yet. */
  addBreakpoint(request: BreakpointRequest): Breakpoint {
    return this.#breakpoints.add(request);
  }

  /** Returns whether there was such a breakpoint. */
  removeBreakpoint(id: number): boolean {
    return this.#breakpoints.remove(id);
  }

  /**
   * Starts a task, such as `() => acpi.evaluateAsync(path)`. Only the `Async` forms can stop. Going back calls
   * `task` again, so it should do nothing but use the machine.
   */
  async start(
    task: () => unknown,
    options: { readonly stopOnEntry?: boolean | undefined } = {},
  ): Promise<DebugOutcome> {
    checkFunction('the task', task);
    checkKeys('the options', options, ['stopOnEntry']);
    const stopOnEntry = checkChoice('stopOnEntry', options.stopOnEntry ?? false, [true, false]);
    if (this.state !== 'idle' || this.#kernel.interpreter.inspector)
      throw new AmlError(
        'AE_ACCESS',
        'a run is already being debugged on this machine; finish or cancel it first',
      );
    const timeline = (this.#timeline = new Timeline(this.#acpi, task));
    return this.#forwards(timeline, () => (stopOnEntry ? { reason: 'entry' } : undefined));
  }

  async continue(): Promise<DebugOutcome> {
    return this.#forwards(this.#stopped().timeline, () => undefined);
  }

  /** Runs to the next statement: in any call, in this method or a caller (`'over'`), or in a caller (`'out'`). */
  async step(kind: StepKind = 'over'): Promise<DebugOutcome> {
    const { timeline, point: from } = this.#stopped();
    const ends = this.#stepper.forwards(checkChoice('the kind of step', kind, STEP_KINDS), from);
    let returned: DebugOutcome['returned'];
    timeline.run.returns = (frame, result) => {
      if (kind !== 'out' || frame !== from.frame) return;
      const value = preview(this.#kernel.interpreter.namespace, result);
      if (value !== undefined) returned = { path: from.site.path, value };
    };
    const outcome = await this.#forwards(timeline, (point) => (ends(point) ? { reason: 'step' } : undefined));
    return returned ? { ...outcome, returned } : outcome;
  }

  /** Goes to the statement before, as `step` goes to the next. It also works just after the task has ended. */
  async stepBack(kind: StepKind = 'over'): Promise<DebugOutcome> {
    const timeline = this.#rewindable();
    const ends = this.#stepper.backwards(
      checkChoice('the kind of step', kind, STEP_KINDS),
      this.#at?.point,
      timeline.run,
    );
    return this.#backwards(timeline, (point) => (ends(point, timeline.run) ? { reason: 'step' } : undefined));
  }

  /** Goes back to the last place where a breakpoint would have stopped, or else to the first statement. */
  async continueBack(): Promise<DebugOutcome> {
    return this.#backwards(this.#rewindable(), (point) => this.#breakpointAt(point));
  }

  /** Goes back to just after the last write of a name or field. If there was none, it stays, with a warning. */
  async backToWrite(given: string): Promise<DebugOutcome> {
    const timeline = this.#rewindable();
    const frame = this.#at?.point.frame;
    const seen =
      frame && typeof given === 'string' ? new FrameVariables(this.#kernel, frame).lookUp(given) : undefined;
    const path = seen?.path ?? canonicalPath(given);
    const writes = matcherFor(this.#kernel, { kind: 'name', path });
    const goal: Goal = (point) =>
      writes(point)
        .map((hit): StopCause => ({ reason: 'write', ...hit }))
        .at(-1);
    return this.#backwards(timeline, goal, `${path} was not written earlier in this run`);
  }

  /** Makes a running task stop at its next statement. The command that is under way gives the stop. */
  pause(): void {
    this.#pausing = this.#moving !== undefined;
  }

  /** Abandons the run, as an `AbortSignal` would. The machine is usable again once the promise resolves. */
  async cancel(): Promise<void> {
    const timeline = this.#timeline;
    this.#timeline = this.#at = undefined;
    this.#cancelling = Promise.allSettled([this.#cancelling, timeline?.cancel(), this.#moving]);
    await this.#cancelling;
  }

  /** The threads that are in AML, the one that stopped first. It is empty unless the run is stopped. */
  threads(): DebugThread[] {
    const [at, timeline] = [this.#at, this.#timeline];
    if (!at || !timeline || this.#moving) return [];
    return describeThreads(this.#kernel, timeline, at.point, () => this.stop === at.stop);
  }

  #stopped(): { timeline: Timeline; point: Point } {
    if (this.#timeline && this.#at && !this.#moving)
      return { timeline: this.#timeline, point: this.#at.point };
    throw new AmlError(
      'AE_ACCESS',
      this.#moving ? 'the run has not stopped yet' : 'no run is being debugged',
    );
  }

  #rewindable(): Timeline {
    if (this.state !== 'idle' || !this.#timeline) return this.#stopped().timeline;
    const { clock, interpreter } = this.#kernel;
    const sameTime = clock.real || clock.now() === this.#end.time;
    if (sameTime && interpreter.scheduler.threadCount === this.#end.threads) return this.#timeline;
    throw new AmlError(
      'AE_ACCESS',
      'the machine has been used since the run ended, and going back would undo that',
    );
  }

  #breakpointAt(point: Point): StopCause | undefined {
    const hit = this.#breakpoints.at(point);
    return hit && { reason: 'breakpoint', ...hit };
  }

  #forwards(timeline: Timeline, goal: Goal): Promise<DebugOutcome> {
    return this.#move(async () => {
      let cause: StopCause | undefined;
      const at = await timeline.until((point) => {
        cause = this.#breakpointAt(point) ?? goal(point);
        if (this.#pausing && point.statement) cause ??= { reason: 'pause' };
        return cause !== undefined;
      });
      const site = 'position' in at ? undefined : timeline.run.unstoppable;
      const warnings = site ? [`${site.path} ran in a synchronous call, where the debugger cannot stop`] : [];
      return this.#arrive(timeline, at, cause, warnings);
    });
  }

  /** One replay finds the last point that `goal` accepts, and a second one stops there. So no history is stored. */
  #backwards(timeline: Timeline, goal: Goal, otherwise?: string): Promise<DebugOutcome> {
    const from = this.#at;
    const present = from?.point.position ?? Infinity;
    return this.#move(async () => {
      let [position, cause]: [number, StopCause | undefined] = [1, undefined];
      const again = await timeline.replay(present, (point) => {
        const found = point.position < present ? goal(point) : undefined;
        if (found) [position, cause] = [point.position, found];
      });
      if (timeline !== this.#timeline) return this.#arrive(timeline, again, undefined, []);
      const warnings = timeline.replayWarnings();
      if (!this.#isSame(from?.point, again))
        warnings.push(
          'the replay took another course than the run, so this is not the state that the run had',
        );
      if (otherwise !== undefined && (cause as StopCause | undefined) === undefined)
        return this.#arrive(timeline, again, from && { ...from.stop, warnings: [] }, [
          ...warnings,
          otherwise,
        ]);
      const at = await timeline.replay(position);
      timeline.forgetFuture();
      return this.#arrive(timeline, at, cause, warnings);
    });
  }

  #isSame(before: Point | undefined, again: Point | Ending): boolean {
    const { clock } = this.#kernel;
    if (!clock.real && clock.now() !== (before?.time ?? this.#end.time)) return false;
    return !before || ('position' in again && siteKey(again.site) === siteKey(before.site));
  }

  async #move(go: () => Promise<DebugOutcome>): Promise<DebugOutcome> {
    // The state must be `running` before any AML runs, since a listener may call `pause` or `cancel`.
    this.#moving = Promise.resolve().then(go);
    try {
      return await this.#moving;
    } finally {
      this.#moving = undefined;
      this.#pausing = false;
    }
  }

  #arrive(
    timeline: Timeline,
    at: Point | Ending,
    cause: StopCause | undefined,
    more: string[],
  ): DebugOutcome {
    const warnings = [...(cause?.warnings ?? []), ...more];
    this.#at = undefined;
    if (timeline !== this.#timeline) return { kind: 'failed', error: cancelled(), warnings: [] };
    if ('position' in at) {
      const { site, error, frame } = at;
      const thread = timeline.run.threadId(frame.execution.thread);
      const stop: DebugStop = {
        kind: 'stopped',
        reason: 'entry',
        breakpoints: [],
        ...cause,
        thread,
        site,
        ...(error && { error }),
        warnings,
      };
      this.#at = { point: at, stop };
      return stop;
    }
    this.#end = { time: this.#kernel.clock.now(), threads: this.#kernel.interpreter.scheduler.threadCount };
    if ('result' in at) return { kind: 'finished', result: at.result, warnings };
    if (at.error instanceof AmlError) return { kind: 'failed', error: at.error, warnings };
    throw at.error;
  }
}

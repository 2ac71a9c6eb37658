import { Acpi } from '../../machine/acpi.js';
import { AmlError } from '../../core/error.js';
import { spaceName } from '../../core/spaces.js';
import type { Access } from '../../events/regions/handler.js';
import type { Snapshot } from '../../machine/instruments/snapshots.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import { cancelled, DebugRun, type Ending, type Point } from './run.js';

const MAX_NAMED = 3;

/** A task's history, which is not stored but made again: a snapshot, and what the run cannot repeat by itself. */
export class Timeline {
  run: DebugRun;
  private readonly kernel: Kernel;
  private readonly snapshot: Snapshot | undefined;
  /** The user's changes, by the position of the stop at which they were made. */
  private readonly changes = new Map<number, (() => void)[]>();
  /** The positions of the errors after which an exception listener resumed. */
  private readonly resumed = new Set<number>();
  /** The parts of the host that the run has used, and that no snapshot holds. */
  private readonly outside = new Set<string>();
  private readonly seenRegions = new Set<string>();
  private readonly threadCount: number;
  private cancelled = false;

  constructor(
    private readonly acpi: Acpi,
    private readonly task: () => unknown,
  ) {
    const { kernel } = Acpi.partsOf(acpi);
    this.kernel = kernel;
    this.threadCount = kernel.interpreter.scheduler.threadCount;
    this.snapshot = kernel.interpreter.scheduler.busy ? undefined : acpi.snapshot();
    if (kernel.clock.real) this.outside.add('the real clock');
    this.run = this.newRun();
  }

  /** Goes forwards to the first point that `stopsAt` accepts. */
  async until(stopsAt: (point: Point) => boolean): Promise<Point | Ending> {
    if (this.cancelled) return { error: cancelled() };
    const { mocks } = Acpi.partsOf(this.acpi);
    mocks.onFunctionCall = (path) => this.outside.add(`the mock of ${path}`);
    const at = await this.run.until(stopsAt);
    mocks.onFunctionCall = undefined;
    return at;
  }

  /** Makes a change at the present stop, and again whenever a replay passes there. */
  change(make: () => void): void {
    const { position } = this.run;
    this.run.outsideTheRun(make);
    this.changes.set(position, [...(this.changes.get(position) ?? []), make]);
  }

  /** Runs the task again up to `position`, unheard by listeners, and shows `visit` each point on the way. */
  async replay(position: number, visit?: (point: Point) => void): Promise<Point | Ending> {
    if (!this.snapshot)
      throw new AmlError(
        'AE_SUPPORT',
        'this run cannot go back, since other AML was under way when it started',
      );
    const { muting } = this.kernel;
    try {
      muting.on = true;
      muting.except = this.run.onAccess;
      await this.run.abandon();
      if (this.cancelled) return { error: cancelled() };
      this.acpi.restore(this.snapshot);
      // Messages and traces name threads by number.
      this.kernel.interpreter.scheduler.threadCount = this.threadCount;
      this.run = this.newRun();
      muting.except = this.run.onAccess;
      return await this.until((point) => {
        visit?.(point);
        for (const make of this.changes.get(point.position) ?? []) this.repeat(make);
        return point.position >= position;
      });
    } finally {
      muting.on = false;
    }
  }

  /** Drops what was recorded after the present stop, since the run may now take another course. */
  forgetFuture(): void {
    const { position } = this.run;
    for (const at of this.changes.keys()) if (at > position) this.changes.delete(at);
    for (const at of this.resumed) if (at >= position) this.resumed.delete(at);
  }

  cancel(): Promise<void> {
    this.cancelled = true;
    return this.run.abandon();
  }

  /** Says why a replay may differ from the run, if it may. */
  replayWarnings(): string[] {
    const parts = [...this.outside];
    if (parts.length === 0) return [];
    const named = parts.slice(0, MAX_NAMED).join(', ') + (parts.length > MAX_NAMED ? ' and more' : '');
    return [
      `going back ran the code again, but cannot rewind ${named}, so values may differ from the first run`,
    ];
  }

  private repeat(make: () => void): void {
    try {
      this.run.outsideTheRun(make);
    } catch (error) {
      // Only a replay that has taken another course can lack the object, and that is reported.
      if (!(error instanceof AmlError)) throw error;
    }
  }

  private newRun(): DebugRun {
    const { kernel, resumed } = this;
    return new DebugRun(kernel, this.task, {
      accessed: (access) => this.noteSource(access),
      resumesAfter: (position, error) => {
        if (!kernel.muting.on && kernel.interpreter.host.resumesAfter(error)) resumed.add(position);
        return resumed.has(position);
      },
    });
  }

  private noteSource({ region, space }: Access): void {
    if (this.seenRegions.has(region)) return;
    this.seenRegions.add(region);
    const { dispatch, interpreter, options } = this.kernel;
    const node = this.kernel.nodeAt(region) ?? interpreter.namespace.root;
    if (!dispatch.providerFor(node, space)?.simulated)
      this.outside.add(`the host's ${spaceName(space)} handler`);
    else if (typeof options.fill === 'function') this.outside.add('the fill function');
    if (dispatch.filters.all.length > 0) this.outside.add("the functions of the host's hardware scripts");
  }
}

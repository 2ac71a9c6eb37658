import type { Acpi } from '../../machine/acpi.js';
import { AmlError } from '../../core/error.js';
import { disassembleTable } from '../disassembler/index.js';
import type { CodeSource } from '../../namespace/objects.js';
import { stackOf, type Point, type DebugRun } from './run.js';

export const STEP_KINDS = ['in', 'over', 'out'] as const;
export type StepKind = (typeof STEP_KINDS)[number];

/** Decides where steps end. */
export class Stepper {
  private readonly lines = new WeakMap<CodeSource, ReadonlyMap<number, number>>();

  constructor(private readonly acpi: Acpi) {}

  /** Accepts the points at which a step forwards from `from` may end. */
  forwards(kind: StepKind, from: Point): (point: Point) => boolean {
    const { thread } = from.frame.execution;
    const stack = stackOf(thread);
    const wanted = new Set(stack.slice(kind === 'out' ? 1 : 0));
    return (point) => {
      if (!point.statement) return false;
      const here = point.frame.execution.thread;
      // Once the outermost frame has ended, the step goes to whatever the task runs next.
      const arrived =
        here === thread
          ? kind === 'in' || wanted.has(point.frame) || stackOf(here).at(-1) !== stack.at(-1)
          : !thread.execution;
      return arrived && this.startsLine(point);
    };
  }

  /** Accepts the points of a replay at which a step back from `from` may end. From the end, any call will do. */
  backwards(
    kind: StepKind,
    from: Point | undefined,
    run: DebugRun,
  ): (point: Point, replay: DebugRun) => boolean {
    const stack = from ? stackOf(from.frame.execution.thread).map((frame) => run.idOf(frame)) : [];
    const wanted = new Set(stack.slice(kind === 'out' ? 1 : 0));
    const outermost = stack.at(-1) ?? Infinity;
    return (point, replay) => {
      if (!point.statement) return false;
      const { execution } = point.frame;
      let arrived: boolean;
      if (point.position < outermost) arrived = kind === 'in' || execution.depth === 1;
      else if (kind !== 'in') arrived = wanted.has(replay.idOf(point.frame));
      else arrived = stackOf(execution.thread).some((frame) => replay.idOf(frame) === outermost);
      return arrived && this.startsLine(point);
    };
  }

  /** A `Switch` compiles to several statements that the listing shows as one line, or not at all. */
  private startsLine({ frame, site, statement }: Point): boolean {
    // The disassembler rebuilds a Switch only in a serialized method.
    if (!frame.method?.serialized || statement?.previous === undefined) return true;
    const lines = this.linesOf(frame.code.source);
    const line = lines.get(site.offset);
    return line === undefined || site.offset <= statement.previous || line !== lines.get(statement.previous);
  }

  private linesOf(source: CodeSource): ReadonlyMap<number, number> {
    let lines = this.lines.get(source);
    if (lines) return lines;
    try {
      const { statements } = disassembleTable(this.acpi, source.label);
      lines = new Map(statements.map(({ offset, line }) => [offset, line]));
    } catch (error) {
      // Code from `replaceMethod` is in no installed table, so it has no listing.
      if (!(error instanceof AmlError)) throw error;
      lines = new Map();
    }
    this.lines.set(source, lines);
    return lines;
  }
}

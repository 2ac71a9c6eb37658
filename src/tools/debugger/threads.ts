import { badArgument } from '../../core/arguments.js';
import { AmlError } from '../../core/error.js';
import { parseFormula } from '../../core/expression-parser.js';
import { FIRST_ARG } from '../../interpreter/code/operand.js';
import type { Frame } from '../../interpreter/frame.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import type { Kernel } from '../../machine/kernel/kernel.js';
import { LOCAL_COUNT } from '../../parser/opcodes.js';
import { compute } from './expression.js';
import { stackOf, type Point } from './run.js';
import type { Timeline } from './timeline.js';
import type { DebugFrame, DebugThread } from './types.js';
import { FrameVariables } from './variables.js';

/** Describes the threads at a stop, the one that stopped first. `isCurrent` tells whether the run is still there. */
export function describeThreads(
  kernel: Kernel,
  timeline: Timeline,
  point: Point,
  isCurrent: () => boolean,
): DebugThread[] {
  const threads = () => [...new Set(kernel.interpreter.executions.map(({ thread }) => thread))];

  const describeFrame = (frame: Frame, thread: Thread, level: number): DebugFrame => {
    const variables = () => {
      if (isCurrent()) return new FrameVariables(kernel, frame);
      throw new AmlError('AE_ACCESS', 'the run has gone on since this frame was listed');
    };
    const registers = (first: number, length: number) =>
      Array.from({ length }, (_, i) => variables().register(first + i));
    return {
      site: frame === point.frame ? point.site : frame.site,
      args: () => registers(FIRST_ARG, frame.method?.argumentCount ?? 0),
      locals: () => registers(0, LOCAL_COUNT),
      names: () => (frame.method ? (frame.owner?.nodes ?? []) : []).map((node) => variables().named(node)),
      variable: (name) => variables().variable(checkName(name)),
      evaluate: (expression) => compute(parseFormula(expression), variables()),
      set: (name, given) => {
        variables();
        checkName(name);
        const index = threads().indexOf(thread);
        let value = given;
        // A replay has frames of its own, so the change finds its frame by place.
        timeline.change(() => {
          const again = threads()[index];
          const target = again && stackOf(again)[level];
          if (target) new FrameVariables(kernel, target).set(name, value);
        });
        value = structuredClone(given);
      },
    };
  };

  return [...new Set([point.frame.execution.thread, ...threads()])].map((thread) => {
    const { task, waitingFor } = thread;
    return {
      id: timeline.run.threadId(thread),
      task,
      waitingFor: waitingFor?.kind === 'host' ? waitingFor.who : waitingFor?.what,
      frames: stackOf(thread).map((frame, level) => describeFrame(frame, thread, level)),
    };
  });
}

function checkName(name: unknown): string {
  if (typeof name === 'string') return name;
  throw badArgument('the name', 'a string such as Local0', name);
}

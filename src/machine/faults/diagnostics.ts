import {
  AmlError,
  hostFailure,
  reasonWithRemarks,
  type Diagnostic,
  type Phase,
  type FaultReporter,
} from '../../core/error.js';
import { Listeners } from '../../core/listeners.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Thread } from '../../interpreter/threads/thread.js';
import { unknownCause, type FaultCause } from './cause.js';
import { explain } from './explain.js';
import { saveMoment, type Moment } from './moment.js';
import type { Kernel } from '../kernel/kernel.js';

export type DiagnosticListener = (diagnostic: Diagnostic) => unknown;

/** The list is capped because firmware can repeat a fault for ever. Listeners still get every one. */
const MAX_KEPT = 10_000;
const MAX_EXPLAINED = 1000;
/** Each waiting fault may hold a list of all nodes, so more of them would cost more than the analysis. */
const MAX_WAITING = 16;

/** A fault as it was reported. */
interface ReportedFault extends Pick<AmlError, 'code' | 'path' | 'callChain' | 'message'>, MessageParts {
  readonly phase: Phase;
}

/** What a diagnostic's message was made from. They are kept apart, since users compare and print diagnostics whole. */
interface MessageParts {
  readonly reason: string;
  readonly consequence?: string | undefined;
  readonly explanation?: string;
  readonly isCauseUnknown?: boolean;
}

const messageParts = new WeakMap<Diagnostic, MessageParts>();

export function partsOfMessage(diagnostic: Diagnostic): MessageParts {
  return messageParts.get(diagnostic) ?? { reason: diagnostic.message };
}

/** Whether the real machine may not have the fault: it hinges on unknown fields, or its cause is unknown. */
export function isInDoubt(diagnostic: Diagnostic): boolean {
  return diagnostic.dependsOn !== undefined || partsOfMessage(diagnostic).isCauseUnknown === true;
}

/**
 * Collects the faults that did not stop execution, and passes each to the listeners. Explaining a fault takes an
 * analysis of all tables, so it is put off until someone asks. The machine's state at the fault is saved for that.
 */
export class Diagnostics {
  readonly listeners: Listeners<DiagnosticListener>;
  readonly report: FaultReporter = (error, consequence) => this.add(error, consequence, 'run');
  /** For the faults of input and of tables' headers, which are mostly found while no AML runs. */
  readonly reportInput: FaultReporter = (error, consequence) => this.add(error, consequence, 'install');
  readonly causes = new WeakMap<Diagnostic, FaultCause>();
  private readonly kept: Diagnostic[] = [];
  private readonly waiting: { readonly fault: ReportedFault; readonly moment: Moment | undefined }[] = [];
  private mayWait = true;
  private readonly phases = new WeakMap<Thread, Phase>();

  constructor(private readonly kernel: Kernel) {
    this.listeners = new Listeners(kernel.muting);
  }

  /** A caller may hold on to the list, so from now on it is kept up to date. */
  get list(): Diagnostic[] {
    this.stopWaiting();
    return this.kept;
  }

  /** Explains each fault at once from now on. */
  stopWaiting(): void {
    this.mayWait = false;
    this.explainWaiting();
  }

  explainWaiting(): void {
    if (this.waiting.length === 0) return;
    const { kernel } = this;
    const present = kernel.moment;
    try {
      for (const { fault, moment = present } of this.waiting.splice(0)) {
        kernel.moment = moment;
        this.keep(this.explained(fault));
      }
    } finally {
      kernel.moment = present;
    }
  }

  /** Reports a name that the host or its source gave, and that the machine turned out not to have. */
  reportMissing(path: string, reason: string): void {
    this.report(new AmlError('AE_NOT_FOUND', reason, { path }));
  }

  /** Marks the faults of a procedure with its phase. Other threads may be running other work meanwhile. */
  *during<T>(phase: Phase, procedure: Procedure<T>): Procedure<T> {
    const { current } = this.kernel.interpreter.scheduler;
    const outer = this.phase();
    if (current) this.phases.set(current, phase);
    try {
      return yield* procedure;
    } finally {
      if (current) this.phases.set(current, outer ?? 'run');
    }
  }

  private phase(): Phase | undefined {
    const { current } = this.kernel.interpreter.scheduler;
    return current && (this.phases.get(current) ?? 'run');
  }

  private add(error: AmlError, consequence: string | undefined, idlePhase: Phase): void {
    const { code, path, callChain, message } = error;
    const phase = this.phase() ?? idlePhase;
    const fault = { code, path, callChain, message, phase, reason: reasonWithRemarks(error), consequence };
    if (this.postpone(fault)) return;
    this.stopWaiting();
    const diagnostic = this.explained(fault);
    this.keep(diagnostic);
    for (const listener of this.listeners.all) {
      try {
        listener(diagnostic);
      } catch (cause) {
        // A listener's error is recorded and not thrown, because the caller may be clean-up code that must
        // finish.
        this.keep({
          code: 'AE_ERROR',
          message: hostFailure('a diagnostic listener', cause).message,
          callChain,
          phase,
        });
      }
    }
  }

  /** Puts off explaining the fault, if it can. A boot with a step limit cannot, since explanations count against it. */
  private postpone(fault: ReportedFault): boolean {
    const { kernel, waiting } = this;
    const isWanted = !this.mayWait || this.listeners.all.length > 0;
    if (isWanted || waiting.length === MAX_WAITING || kernel.limits.bootSteps !== Infinity) return false;
    // A fault that arose outside AML has no cause to look for.
    const moment = fault.callChain.length > 0 ? saveMoment(kernel) : undefined;
    if (fault.callChain.length > 0 && !moment) return false;
    waiting.push({ fault, moment });
    return true;
  }

  private explained(fault: ReportedFault): Diagnostic {
    const { code, path, callChain, phase, reason, consequence } = fault;
    // A flood of faults comes from no real machine, and the analysis would make each of them slow.
    const isFlood = this.kept.length >= MAX_EXPLAINED && callChain.length > 0;
    const cause = isFlood
      ? unknownCause('there are too many faults to look for the cause')
      : this.kernel.causes.of(fault);
    const { dependsOn, text } = explain(this.kernel, code, cause);
    const diagnostic: Diagnostic = Object.freeze({
      code,
      message: [fault.message, consequence, text].filter(Boolean).join('; '),
      ...(path !== undefined && { path }),
      callChain,
      phase,
      ...(dependsOn.length > 0 && { dependsOn }),
    });
    messageParts.set(diagnostic, { reason, consequence, explanation: text, isCauseUnknown: cause.isUnknown });
    this.causes.set(diagnostic, cause);
    return diagnostic;
  }

  private keep(diagnostic: Diagnostic): void {
    const list = this.kept;
    if (list.length < MAX_KEPT) list.push(diagnostic);
    else if (list.length === MAX_KEPT) list.push(TOO_MANY);
  }
}

const TOO_MANY: Diagnostic = Object.freeze({
  code: 'AE_LIMIT',
  message: `AE_LIMIT: only the first ${MAX_KEPT} diagnostics are kept; onDiagnostic hears all`,
  callChain: [],
  phase: 'run',
});

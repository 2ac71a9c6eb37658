import { addRemark, AmlError, locate, type CallSite, STATEMENT_SKIPPED } from '../core/error.js';
import type { Int } from '../core/integer.js';
import { plural } from '../core/text.js';
import type { AmlPackage, Value } from '../namespace/data.js';
import type { Node } from '../namespace/node.js';
import type { FieldUnit, Mutex } from '../namespace/objects.js';
import { OPCODES } from '../parser/opcodes.js';
import { copyVariables } from './access/variables.js';
import { leave } from './calls.js';
import type { CodeStatement, Instruction } from './code/instruction.js';
import { isNameProbe, pastProbe } from './code/probes.js';
import { resumption } from './code/resume.js';
import { COST } from './costs.js';
import { dispatch } from './dispatch.js';
import type { Frame } from './frame.js';
import type { Inspector } from './host.js';
import type { Interpreter } from './interpreter.js';
import { Journal, SUSPENDED } from './threads/journal.js';
import { Locks } from './threads/locks.js';
import { HALT, PAUSE, type Procedure } from './threads/procedure.js';
import type { Thread } from './threads/thread.js';

/** How many steps run between checks of the budget. At each check the host's event loop may run. */
const STEPS_PER_TURN = 100_000;
/** An observer may print a line for every few steps. */
const STEPS_PER_WATCHED_TURN = 2000;
/** A table with more failing statements than this is taken not to be AML at all, and its load stops. */
const MAX_SKIPPED = 10_000;

/** A block that `moduleLevelCode: 'deferred'` runs after the table's declarations. */
interface Postponed {
  readonly scope: Node;
  readonly start: number;
  readonly end: number;
}

export type Skips = 'all' | 'name-clashes';

/** One evaluation or table load: a stack of frames, and what to do when an instruction fails. */
export class Execution {
  frame: Frame | undefined = undefined;
  result: Value | undefined = undefined;
  readonly parent: Execution | undefined;
  /** Frames on this thread, those of enclosing executions included. */
  depth: number;
  readonly journal: Journal;
  readonly locks = new Locks(this);
  /** The field that keeps giving the same value, and when it last did, for the message of a loop that times out. */
  polled: FieldUnit | undefined = undefined;
  polledAt = 0;
  /** Set by a `LoopWatcher`, to hear of each field that is read and of the end of the execution. */
  listener: { read(field: FieldUnit, value: Int): void; end(): void } | undefined = undefined;
  postponed: Postponed[] | undefined = undefined;
  /** Which failing statements outside any method are reported and skipped. The others end the table. */
  skips: Skips = 'name-clashes';
  /** The names in the packages that a table has built, and the place of each. */
  namedElements: { readonly container: AmlPackage; readonly index: number }[] | undefined = undefined;
  /** The mutexes that a failure has named as held. They need no diagnostic of their own. */
  private abandoned: Set<Mutex> | undefined = undefined;
  /** The statements outside methods that have failed. Each is reported once. */
  private skipped: Set<CodeStatement> | undefined = undefined;
  private turnStart: number;

  constructor(
    readonly interpreter: Interpreter,
    readonly thread: Thread,
    readonly id: number,
    /** What it runs, for messages. */
    private readonly subject: string,
  ) {
    this.journal = new Journal(interpreter.clock);
    this.parent = thread.execution;
    this.turnStart = interpreter.clock.steps;
    this.depth = this.parent?.depth ?? 0;
    if (!this.parent) interpreter.meter.startBudget(thread);
    thread.execution = this;
  }

  /**
   * Runs `action` outside any method. Like an operator, it may wait through the journal, and is then
   * replayed.
   */
  *attempt<T>(action: () => T): Procedure<T> {
    for (;;) {
      try {
        const result = action();
        this.journal.forget(0);
        return result;
      } catch (error) {
        if (error !== SUSPENDED) throw asAmlError(error);
      }
      yield* this.journal.settle();
    }
  }

  /** Runs until no frame is left. */
  *run(): Procedure<void> {
    while (this.frame) {
      try {
        const outcome = this.turn(this.frame);
        if (outcome === 'waits') yield* this.journal.settle();
        else if (outcome === 'halts') yield HALT;
        else if (this.depth > (this.parent?.depth ?? 0)) yield* this.checkpoint();
      } catch (error) {
        this.journal.forget(0);
        yield* this.recover(asAmlError(error));
      }
    }
  }

  callChain(): CallSite[] {
    const chain: CallSite[] = [];
    for (let frame = this.frame; frame; frame = frame.caller) chain.push(frame.site);
    return chain;
  }

  /** Records a fault of the running code that does not stop it. */
  report(error: AmlError, consequence: string): void {
    this.locate(error);
    this.interpreter.host.report(error, consequence);
  }

  /** Unwinds any frames and releases any mutexes that are left, however the execution ended. */
  end(): void {
    while (this.frame) leave(this.frame, undefined);
    this.thread.execution = this.parent;
    this.listener?.end();
    for (const mutex of this.locks.releaseAll()) {
      if (this.abandoned?.has(mutex)) continue;
      const { node } = mutex;
      const error = new AmlError(
        'AE_NOT_ACQUIRED',
        `${node.path} was still held at the end of ${this.subject}`,
        { path: node.path },
      );
      this.interpreter.host.report(error, 'released');
    }
  }

  /** Runs instructions until the next check of the budget, a wait, or a halt for the debugger. */
  private turn(frame: Frame): 'ran' | 'waits' | 'halts' {
    const { inspector } = this.interpreter;
    const length = this.interpreter.observer ? STEPS_PER_WATCHED_TURN : STEPS_PER_TURN;
    const pauseAt = Math.min(this.turnStart + length, this.interpreter.meter.deadlineOf(this.thread) + 1);
    try {
      if (inspector) return this.inspectedTurn(inspector, pauseAt);
      dispatch(this, frame, pauseAt);
      return 'ran';
    } catch (error) {
      if (error !== SUSPENDED) throw error;
      // The replay passes through every journal entry again, so the cost of a wait grows with their number.
      this.interpreter.meter.countUntimed(COST.wait(this.journal.position));
      if (this.frame) this.frame.current = resumption(pastProbe(this.frame.current), this.frame.scope);
      return 'waits';
    }
  }

  /** A pause that is always due makes the dispatch loop return after each operator, so it needs no check of its own. */
  private inspectedTurn(inspector: Inspector, pauseAt: number): 'ran' | 'halts' {
    for (let { frame } = this; frame && this.interpreter.clock.steps < pauseAt;) {
      dispatch(this, frame, 0);
      ({ frame } = this);
      if (frame && !isNameProbe(frame.current) && inspector.haltsAt(frame)) return 'halts';
    }
    return 'ran';
  }

  private *checkpoint(): Procedure<void> {
    this.interpreter.meter.check();
    this.interpreter.clock.now();
    yield PAUSE;
    this.turnStart = this.interpreter.clock.steps;
  }

  private locate(error: AmlError): void {
    if (error.variables.length === error.callChain.length)
      error.variables = [...error.variables, ...copyVariables(this.frame, error.variables.length)];
    locate(error, this.callChain());
    const { callChain, message } = error;
    this.interpreter.meter.count(COST.error(callChain.length));
    this.interpreter.meter.countUntimed(COST.errorMessage(message.length));
  }

  private *recover(failure: AmlError): Procedure<void> {
    const { thread, interpreter } = this;
    const spent = interpreter.meter.isSpent(thread);
    const unrecoverable = spent || thread.cancellation !== undefined;
    // Skipped failures use steps too. Once the budget is spent, that is reported in place of the latest
    // failure.
    const error =
      spent && !thread.cancellation && failure.code !== 'AE_LIMIT'
        ? interpreter.meter.budgetError()
        : failure;
    this.locate(error);
    if (this.frame && !thread.cancellation && interpreter.inspector?.haltsFor(this.frame, error)) yield HALT;
    if (this.frame && !unrecoverable && (interpreter.inspector ?? interpreter.host).resumesAfter(error)) {
      const next = afterFailed(this.frame, error);
      if (next) {
        this.frame.current = next;
        return;
      }
    }
    while (this.frame?.method) leave(this.frame, undefined, error);
    if (!thread.cancellation) this.noteHeldMutexes(error);
    if (!this.frame || unrecoverable) throw error;
    if (this.skips !== 'all' && !isNameClash(this.frame, error)) throw error;
    this.skipStatement(this.frame, error);
  }

  /** A failure skips the `Release` that would have followed, so the two are told as one fault. */
  private noteHeldMutexes(error: AmlError): void {
    const held = this.locks.held.filter((mutex) => mutex.node.attached && !this.abandoned?.has(mutex));
    if (held.length === 0) return;
    for (const mutex of held) (this.abandoned ??= new Set()).add(mutex);
    const paths = held.map(({ node }) => node.path).join(', ');
    addRemark(error, `${paths} ${held.length > 1 ? 'were' : 'was'} still held`);
  }

  private skipStatement(frame: Frame, error: AmlError): void {
    const { statement } = frame.current;
    if (!statement.after) throw error;
    this.skipped ??= new Set();
    if (!this.skipped.has(statement)) {
      if (this.skipped.add(statement).size > MAX_SKIPPED) {
        throw new AmlError(
          error.code,
          `${plural(MAX_SKIPPED, 'statement')} of ${frame.code.source.label} failed`,
        );
      }
      this.interpreter.host.report(error, STATEMENT_SKIPPED);
    }
    frame.current = statement.after;
  }
}

/** Whether a declaration failed because its name is taken, or its scope is missing. */
function isNameClash({ current: { opcode } }: Frame, { code }: AmlError): boolean {
  return opcode.operands.includes('name') && (code === 'AE_ALREADY_EXISTS' || code === 'AE_NOT_FOUND');
}

/**
 * Finds where to resume after a failure. A failed operator has no value, so the operator that uses it fails
 * too. That second failure ends the statement, as does the failure of a name or of the statement itself.
 */
function afterFailed({ current, registers }: Frame, error: AmlError): Instruction | undefined {
  const { opcode, offset, statement } = current;
  const endsStatement =
    current.isStatement || opcode === OPCODES.NamePath || error.code === 'AE_AML_NO_RETURN_VALUE';
  if (endsStatement) return statement.after;
  let next = current;
  for (; next.offset === offset; next = next.next) registers[next.result] = undefined;
  return next;
}

/**
 * Turns JavaScript's own stack or memory error into an `AmlError`. It arises if the host sets `limits` too
 * high.
 */
export function asAmlError(error: unknown): AmlError {
  if (error instanceof AmlError) return error;
  if (!(error instanceof RangeError)) throw error;
  const code = /call stack/i.test(error.message) ? 'AE_STACK_OVERFLOW' : 'AE_NO_MEMORY';
  return new AmlError(code, `the JavaScript engine has reached a limit: ${error.message}`, { cause: error });
}

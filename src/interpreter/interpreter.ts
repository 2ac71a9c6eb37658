import { AmlError } from '../core/error.js';
import type { Limits } from '../core/limits.js';
import type { NamePath } from '../core/name.js';
import { plural } from '../core/text.js';
import type { Clock } from '../hardware/clock.js';
import type { Value } from '../namespace/data.js';
import { Namespace } from '../namespace/namespace.js';
import type { Node, Owner } from '../namespace/node.js';
import { Method, type CodeSource, type FieldUnit, type Mutex } from '../namespace/objects.js';
import { declarePredefined } from '../namespace/predefined.js';
import { HEADER_SIZE } from '../tables/layouts/header.js';
import { readNode } from './access/read.js';
import { storeToNode } from './access/store.js';
import { toHost } from './access/to-host.js';
import { callNative, enter, newFrame } from './calls.js';
import { Code, type CodeKind } from './code/code.js';
import { FIRST_ARG } from './code/operand.js';
import { addProbes } from './code/probes.js';
import { COST } from './costs.js';
import type { Dialect } from './dialect.js';
import { asAmlError, Execution, type Skips } from './execution.js';
import { Frame } from './frame.js';
import type { Follower, Inspector, InterpreterHost, LoopWatcher, Observer } from './host.js';
import { RecentNames } from './lowering/recent-names.js';
import { Meter } from './meter.js';
import { readFieldElements } from './operators/literals.js';
import { reviewResult } from './results/review.js';
import { askHost, type Procedure } from './threads/procedure.js';
import { Scheduler } from './threads/scheduler.js';
import { Heap } from './values/heap.js';
import { fromHost, type HostValue } from './values/host-values.js';
import { INTEGERS_64, type Integers } from './values/integers.js';

interface InterpreterSettings {
  readonly limits: Limits;
  readonly clock: Clock;
  readonly dialect: Dialect;
  readonly strict: boolean;
  /** Whether the host gets the results of predefined names as Linux repairs them. */
  readonly repairs: boolean;
  /** Whether module-level `If` and `While` blocks run after the table's declarations. */
  readonly postponesBlocks: boolean;
  /** Answers `_OSI`. */
  readonly supports: (feature: string) => boolean;
}

/**
 * Takes the place of a method's code after the host's first call. Most such methods are never called again, and
 * keeping their code costs the garbage collector more than it costs to decode the others twice.
 */
const CALLED_ONCE = Object.freeze({});

/** What all executions of one instance share, and the ways to start one. */
export class Interpreter {
  readonly limits: Limits;
  readonly clock: Clock;
  readonly dialect: Dialect;
  readonly slack: boolean;
  readonly strict: boolean;
  readonly namespace: Namespace;
  readonly globalLock: Mutex;
  readonly scheduler: Scheduler;
  readonly meter: Meter;
  readonly heap: Heap;
  /** The executions that are under way, oldest first. */
  readonly executions: Execution[] = [];
  readonly recentNames = new RecentNames();
  integers: Integers = INTEGERS_64;
  /** Incremented when a setting changes that makes all decoded code out of date. */
  generation = 0;
  observer: Observer | undefined = undefined;
  inspector: Inspector | undefined = undefined;
  follower: Follower | undefined = undefined;
  /** Whether decoded code has probes, for the observer or the inspector. */
  probing = false;
  loopWatcher: LoopWatcher | undefined = undefined;
  /** Sees each object as soon as it is declared. */
  onDeclared: ((execution: Execution, node: Node) => void) | undefined = undefined;
  /** Called after `onDeclared` for a method, so that the host can give it other code. */
  onMethodDeclared: ((node: Node) => void) | undefined = undefined;
  /** Called when a method ends without `Return`, and what it gives becomes the result of the host's call of `entry`. */
  onEndWithoutReturn: ((method: Node, entry: Node) => void) | undefined = undefined;
  /** Sees the whole value of a field, after the accesses that have read or written it. */
  onField: ((field: FieldUnit, write: boolean, value: Value) => void) | undefined = undefined;
  private executionCount = 0;
  private observesStatements = false;

  constructor(
    private readonly settings: InterpreterSettings,
    readonly host: InterpreterHost,
  ) {
    this.limits = settings.limits;
    this.clock = settings.clock;
    this.dialect = settings.dialect;
    this.strict = settings.strict;
    this.slack = settings.dialect.slack && !settings.strict;
    this.scheduler = new Scheduler(this.clock, this.limits, host.idle);
    this.meter = new Meter(this.clock, this.limits, this.scheduler);
    this.namespace = new Namespace({ spend: (steps) => this.meter.countUntimed(steps) }, host.removed);
    this.heap = new Heap(this);
    this.globalLock = declarePredefined(this.namespace, settings.supports);
  }

  setIntegers(integers: Integers): void {
    if (integers !== this.integers) this.generation++;
    this.integers = integers;
  }

  /** Sets the observer. It takes effect at once, in the frames that are under way too. */
  watch(observer: Observer | undefined, statements: boolean): void {
    this.observer = observer;
    this.observesStatements = statements;
    this.updateProbes();
  }

  /** Sets the inspector, which also takes effect at once. */
  inspect(inspector: Inspector | undefined): void {
    this.inspector = inspector;
    this.updateProbes();
  }

  private updateProbes(): void {
    const probing = this.observesStatements || this.inspector !== undefined;
    // Code with probes is slower, so it is decoded afresh once nothing needs them.
    if (this.probing && !probing) this.generation++;
    this.probing = probing;
    if (!probing) return;
    for (const execution of this.executions)
      for (let { frame } = execution; frame; frame = frame.caller) addProbes(frame.code);
  }

  /** Calls a method, or reads any other object. */
  *evaluate(node: Node, args: readonly unknown[] = []): Procedure<HostValue> {
    const { object } = node;
    checkArgumentCount(node, args.length);
    const execution = this.begin(node.path);
    const isFirstCall = object instanceof Method && object.compiled === undefined;
    try {
      const values = args.length === 0 ? [] : importArguments(execution, node, args);
      let result = yield* execution.attempt(() => start(execution, node, object, values));
      if (execution.frame) {
        yield* execution.run();
        ({ result } = execution);
      }
      // Only an object can lead to a field, and so have to wait.
      const value =
        typeof result === 'object'
          ? yield* execution.attempt(() => toHost(execution, result))
          : toHost(execution, result);
      return this.settings.repairs ? this.repaired(node, value) : value;
    } finally {
      if (isFirstCall) object.compiled = CALLED_ONCE;
      this.end(execution);
    }
  }

  /** Stores to a name or field, as `Store` does. */
  write(node: Node, value: unknown): Procedure<void> {
    return this.perform(node.path, (execution) => {
      if (node.object instanceof Method)
        throw new AmlError('AE_AML_TARGET_TYPE', `${node.path} is a method; mock it instead`, {
          path: node.path,
        });
      storeToNode(
        execution,
        fromHost(execution, value, `the value for ${node.path}`, node.path),
        node,
        'convert',
        true,
      );
    });
  }

  /**
   * Runs `action` in an execution of its own. Like an operator, it may wait through the journal, and is then
   * replayed.
   */
  *perform<T>(subject: string, action: (execution: Execution) => T): Procedure<T> {
    const execution = this.begin(subject);
    try {
      return yield* execution.attempt(() => action(execution));
    } finally {
      this.end(execution);
    }
  }

  /** Runs a table's body. */
  *runTable(source: CodeSource, scope: Node, owner: Owner, skips: Skips): Procedure<void> {
    const execution = this.begin(source.label);
    execution.skips = skips;
    const runBlock = (kind: CodeKind, from: number, to: number, within: Node) => {
      const frame = new Frame(
        execution,
        undefined,
        undefined,
        new Code(kind, source, from, to, this.generation),
        within,
      );
      frame.owner = owner;
      enter(frame);
      return execution.run();
    };
    try {
      yield* runBlock(
        this.settings.postponesBlocks ? 'postponing' : 'table',
        HEADER_SIZE,
        source.bytes.length,
        scope,
      );
      for (const block of execution.postponed ?? [])
        yield* runBlock('table', block.start, block.end, block.scope);
      yield* readFieldElements(execution);
    } finally {
      this.end(execution);
    }
  }

  *withGlobalLock<T>(action: () => T | PromiseLike<T>): Procedure<T> {
    const execution = this.begin('the host');
    try {
      yield* execution.locks.acquire(this.globalLock, Infinity, false);
      return yield* askHost('the holder of the global lock', action);
    } finally {
      execution.locks.leave(this.globalLock, false);
      this.end(execution);
    }
  }

  private repaired(node: Node, value: HostValue): HostValue {
    const find = (name: NamePath) => this.namespace.find(node, name)?.path;
    return reviewResult({ name: node.name, integerBytes: this.integers.bytes, find }, value).repaired;
  }

  private begin(subject: string): Execution {
    const thread = this.scheduler.current;
    if (!thread) throw new Error('AML runs only under the scheduler');
    if (thread.execution) this.meter.count(COST.nestedExecution);
    const execution = new Execution(this, thread, ++this.executionCount, subject);
    this.executions.push(execution);
    return execution;
  }

  private end(execution: Execution): void {
    const { executions } = this;
    if (executions.at(-1) === execution) executions.pop();
    else executions.splice(executions.indexOf(execution), 1);
    execution.end();
  }
}

function importArguments(execution: Execution, { path }: Node, args: readonly unknown[]): Value[] {
  try {
    return args.map((arg, index) => fromHost(execution, arg, `argument ${index} of ${path}`, path));
  } catch (error) {
    throw asAmlError(error);
  }
}

/** Enters a method of AML. Any other object has no code to run, so its value is returned. */
function start(execution: Execution, node: Node, object: Value, args: readonly Value[]): Value | undefined {
  if (!(object instanceof Method)) return readNode(execution, node);
  if (typeof object.body === 'function') return callNative(execution, object, object.body, args);
  const frame = newFrame(execution, object, object.body);
  for (let i = 0; i < args.length; i++) frame.registers[FIRST_ARG + i] = args[i];
  enter(frame);
  return undefined;
}

function checkArgumentCount({ object, path }: Node, given: number): void {
  const wanted = object instanceof Method ? object.argumentCount : 0;
  if (given === wanted) return;
  const takes = object instanceof Method ? `takes ${plural(wanted, 'argument')}` : 'is not a method';
  const code = given < wanted ? 'AE_AML_TOO_FEW_ARGUMENTS' : 'AE_AML_TOO_MANY_ARGUMENTS';
  throw new AmlError(code, `${path} ${takes}, but was given ${plural(given, 'argument')}`, { path });
}

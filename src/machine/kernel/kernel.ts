import type { ReplacedMethod } from '../../analysis/program.js';
import { signalOf, type Cancellable } from '../../core/cancellation.js';
import { refill } from '../../core/collections.js';
import { AmlError, callHost } from '../../core/error.js';
import type { Int } from '../../core/integer.js';
import { DEFAULT_LIMITS, type Limits } from '../../core/limits.js';
import { Listeners, Muting } from '../../core/listeners.js';
import { ALL_SPACES, Space } from '../../core/spaces.js';
import { DevicePower } from '../../events/power/device-power.js';
import { nodeAt, tolerate } from '../../events/devices.js';
import { GlobalLock } from '../../events/global-lock.js';
import { Interrupts } from '../../events/interrupts/interrupts.js';
import { Notifications } from '../../events/notifications.js';
import { RegionDispatch } from '../../events/regions/dispatch.js';
import { handlerProvider } from '../../events/regions/handler-channel.js';
import { memoryProvider } from '../../events/regions/memory-windows.js';
import { Registration } from '../../events/regions/registration.js';
import { remoteMemoryHandler } from '../../events/regions/remote-memory.js';
import { simulatedProvider } from '../../events/regions/simulated-channel.js';
import { Clock } from '../../hardware/clock.js';
import { isMappable } from '../../hardware/physical-memory.js';
import { SimulatedHardware } from '../../hardware/simulated.js';
import { DIALECTS } from '../../interpreter/dialect.js';
import type { Execution } from '../../interpreter/execution.js';
import type { InterpreterHost } from '../../interpreter/host.js';
import { Interpreter } from '../../interpreter/interpreter.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { HostValue } from '../../interpreter/values/host-values.js';
import type { Node } from '../../namespace/node.js';
import { DEFAULT_OSI } from '../../namespace/predefined.js';
import { supplyState } from '../../hardware/saved/known-state.js';
import { TableManager } from '../../tables/manager.js';
import { Mapper } from '../../tables/mapper.js';
import { Causes } from '../faults/causes.js';
import { Diagnostics } from '../faults/diagnostics.js';
import { presentMoment } from '../faults/moment.js';
import { missingAtLoad } from '../boot/linux-handlers.js';
import { Loader } from '../boot/loader.js';
import type {
  DebugListener,
  DelayListener,
  EngineOptions,
  ExceptionListener,
  FatalListener,
} from './options.js';
import { ProgramCache } from './program-cache.js';
import { Sleep } from './sleep.js';
import { Unknowns } from '../faults/unknowns.js';

/** Creates and connects the parts of one instance. `Acpi` and its views are the public API over it. */
export class Kernel {
  /** It is on while the debugger repeats a run, which listeners, traces and the records of mocks must not show. */
  readonly muting = new Muting();
  readonly limits: Limits;
  readonly clock: Clock;
  readonly osi: Set<string>;
  readonly diagnostics = new Diagnostics(this);
  readonly unknowns = new Unknowns(this);
  readonly sleep = new Sleep(this);
  readonly causes = new Causes(this);
  /** A copy shares the analysis of its original. */
  programs = new ProgramCache(this);
  /** The methods that have other code than their table's. The list is replaced, never edited. */
  replaced: readonly ReplacedMethod[] = [];
  /** What `causes` and `unknowns` look at. It is the present, except while an earlier fault is explained. */
  moment = presentMoment(this);
  readonly hardware: SimulatedHardware;
  readonly tables: TableManager;
  readonly loader: Loader;
  readonly interpreter: Interpreter;
  readonly dispatch: RegionDispatch;
  readonly registration: Registration;
  readonly notifications: Notifications;
  readonly interrupts: Interrupts;
  readonly devicePower: DevicePower;
  private readonly globalLock: GlobalLock;
  readonly debugListeners = new Listeners<DebugListener>(this.muting);
  readonly delayListeners = new Listeners<DelayListener>(this.muting);
  readonly fatalListeners = new Listeners<FatalListener>(this.muting);
  readonly exceptionListeners = new Listeners<ExceptionListener>('never muted');
  /** Once this is set, `_REG` runs as soon as a region or a handler is added. */
  initialized = false;
  /** The gaps in the saved state. They are reported once the host's listeners are attached. */
  readonly unreadFunctions: readonly AmlError[];

  constructor(readonly options: EngineOptions) {
    const { memory } = options;
    const limits = (this.limits = limitsOf(options));
    const clock = (this.clock = new Clock(options.clock === 'real'));
    const osi = (this.osi = new Set(options.osi ?? DEFAULT_OSI));
    const reserve = (bytes: number) => this.interpreter.heap.reserve(bytes);
    this.hardware = new SimulatedHardware(options.fill ?? 0, reserve);
    this.tables = new TableManager({
      memory: memory && isMappable(memory) ? memory : undefined,
      limits,
      report: this.diagnostics.reportInput,
      override: options.overrideTable,
      muting: this.muting,
    });
    this.loader = new Loader(this, options.loadHandle ?? false);
    this.notifications = new Notifications(limits, reserve, this.muting);
    const settings = {
      limits,
      clock,
      dialect: DIALECTS[options.dialect ?? 'acpica'],
      strict: options.strict ?? false,
      repairs: options.repair ?? false,
      postponesBlocks: options.moduleLevelCode === 'deferred',
      supports: (feature: string) => osi.has(feature),
    };
    this.interpreter = new Interpreter(settings, this.asHost());
    this.dispatch = new RegionDispatch(this.interpreter, this.tables, this.muting);
    this.registration = new Registration(this.interpreter, this.dispatch);
    this.interrupts = new Interrupts(this.interpreter, this.dispatch, this.tables);
    this.globalLock = new GlobalLock(
      this.tables,
      this.interrupts,
      this.dispatch,
      this.interpreter.scheduler,
      (task, procedure) => this.detach(task, procedure),
    );
    this.devicePower = new DevicePower(this.interpreter);

    const simulated = simulatedProvider(this.hardware);
    if (options.simulate !== false)
      for (const space of ALL_SPACES) this.dispatch.defaults.set(space, simulated);
    if (memory) {
      const provider = isMappable(memory)
        ? memoryProvider(new Mapper(memory), this.interpreter)
        : handlerProvider(remoteMemoryHandler(memory), this.diagnostics.report);
      this.dispatch.defaults.set(Space.SystemMemory, provider);
    }
    if (options.linuxHandlers) refill(this.dispatch.missing, missingAtLoad());
    this.unreadFunctions = options.state
      ? supplyState(this.hardware, options.state, memory !== undefined)
      : [];
  }

  /** Runs a procedure to its end. `task` names it in the error message if it deadlocks. */
  run<T>(task: string, procedure: Procedure<T>): T {
    const { scheduler } = this.interpreter;
    return scheduler.run(task, scheduler.current?.execution ? procedure : this.withNotifications(procedure));
  }

  runAsync<T>(task: string, procedure: Procedure<T>, options: Cancellable): Promise<T> {
    const whole = this.withNotifications(this.globalLock.outlasting(procedure));
    return this.interpreter.scheduler.runAsync(task, whole, signalOf(options));
  }

  /** Runs host code that needs an execution, as a conversion of the host's values does. */
  perform<T>(task: string, action: (execution: Execution) => T): T {
    return this.run(task, this.interpreter.perform(task, action));
  }

  /** Finds a path that the host gave, or throws. */
  resolve(path: string): Node {
    return this.interpreter.namespace.resolve(path);
  }

  /** Finds a path that came from AML, which can spell names that the host's paths cannot. */
  nodeAt(path: string): Node | undefined {
    return nodeAt(this.interpreter, path);
  }

  /** Runs `_REG` for the `added` regions and matches GPEs to their methods, after the namespace has changed. */
  *reconnect(added: readonly Node[]): Procedure<void> {
    if (!this.initialized) return;
    yield* this.registration.announce(added);
    yield* this.interrupts.matchBlocks(added);
    yield* tolerate(this.interpreter, this.interrupts.matchMethods(), 'some GPEs are not enabled');
  }

  private detach(task: string, procedure: Procedure<void>): void {
    this.interpreter.scheduler.detach(task, procedure, (error) =>
      this.diagnostics.report(error, `${task} went on`),
    );
  }

  private *withNotifications<T>(procedure: Procedure<T>): Procedure<T> {
    let result: T;
    try {
      result = yield* procedure;
    } finally {
      this.notifications.deliver();
    }
    const { current } = this.interpreter.scheduler;
    if (current) this.notifications.check(current);
    return result;
  }

  private asHost(): InterpreterHost {
    return {
      report: this.diagnostics.report,
      tables: this.loader,
      bytesUsed: () =>
        this.hardware.bytesUsed +
        this.tables.bytesUsed +
        this.dispatch.bytesUsed +
        this.notifications.bytesUsed,
      removed: (node) => {
        this.dispatch.forget(node);
        this.registration.forget(node);
      },
      idle: () => this.notifications.deliver(),
      hasIdleWork: () => this.notifications.pending,
      connect: (region) => this.dispatch.connect(region),
      announce: (region) => (this.initialized ? this.registration.announceTemporary(region) : undefined),
      claimGlobalLock: (deadline) => this.globalLock.claim(deadline),
      tryClaimGlobalLock: () => this.globalLock.tryClaim(),
      awaitGlobalLockRelease: () => this.globalLock.settle(),
      yieldGlobalLock: () => this.globalLock.release(),
      notify: (node, value) => this.notifications.post(node.path, value, this.interpreter.scheduler.current),
      debug: (value) => this.debug(value),
      delay: (kind, microseconds) =>
        void callListeners(this.delayListeners, 'a delay listener', { kind, microseconds }),
      fatal: (type, code, argument) => this.fatal(type, code, argument),
      resumesAfter: (error) =>
        callListeners(this.exceptionListeners, 'an exception listener', error).includes('resume'),
    };
  }

  private debug(convert: () => HostValue): void {
    if (this.debugListeners.all.length === 0) return;
    let value: HostValue;
    try {
      value = convert();
    } catch (error) {
      // The error is passed on as text, because adding a Debug listener must not make a method fail.
      if (!(error instanceof AmlError)) throw error;
      value = `[${error.message}]`;
    }
    callListeners(this.debugListeners, 'a Debug listener', value);
  }

  private fatal(type: number, code: number, argument: Int): boolean {
    callListeners(this.fatalListeners, 'a Fatal listener', { type, code, argument: BigInt(argument) });
    return this.options.fatal ? this.options.fatal === 'abort' : this.interpreter.dialect.fatalAborts;
  }
}

function limitsOf({ limits = {} }: EngineOptions): Limits {
  const given = Object.entries<number | undefined>(limits).filter(([, value]) => value !== undefined);
  return Object.freeze({ ...DEFAULT_LIMITS, ...Object.fromEntries(given) });
}

function callListeners<Event>(
  listeners: Listeners<(event: Event) => unknown>,
  who: string,
  event: Event,
): unknown[] {
  return listeners.all.map((listener) => callHost(who, () => listener(event)));
}

import { DevicePowerView } from './views/device-power-view.js';
import { EventsView } from './views/events-view.js';
import { HardwareView } from './views/hardware-view.js';
import { NamespaceView } from './views/namespace-view.js';
import { checkOptions, type AcpiOptions } from './options.js';
import { RegionsView } from './views/regions-view.js';
import { enterSleep, type SleepOptions } from './views/sleep.js';
import { TablesView } from './views/tables-view.js';
import { badArgument, checkFunction, checkNumber } from '../core/arguments.js';
import { isCancellable, type Cancellable } from '../core/cancellation.js';
import { AmlError, type Diagnostic } from '../core/error.js';
import { MAX_UINT32 } from '../core/integer.js';
import type { NotifyListener } from '../events/notifications.js';
import type { AccessListener } from '../events/regions/watched-channel.js';
import { writeReset } from '../events/power/sleep-registers.js';
import { TICKS_PER_MILLISECOND } from '../hardware/clock.js';
import type { Guess, GuessListener } from './guess/guesses.js';
import { Instance } from './instance.js';
import type { Mock, MockFunction, MockOptions } from './instruments/mocks.js';
import { Snapshot } from './instruments/snapshots.js';
import type {
  DetailedTraceListener,
  DetailedTraceOptions,
  TraceListener,
  TraceOptions,
} from './instruments/tracing.js';
import { NOTIFIABLE, takesNotifications } from '../interpreter/operators/system.js';
import { immediately } from '../interpreter/threads/procedure.js';
import { wrongType } from '../interpreter/values/convert.js';
import type { AmlArgument, AmlValue } from '../interpreter/values/host-values.js';
import type { DiagnosticListener } from './faults/diagnostics.js';
import { explainToHost, type Explanation } from './faults/explain.js';
import type { Kernel } from './kernel/kernel.js';
import type { DebugListener, DelayListener, ExceptionListener, FatalListener } from './kernel/options.js';
import type { TableInput } from '../tables/files/input.js';

/** The latest time that `advance` may reach, in milliseconds. It leaves the clock room to count exact ticks. */
const LATEST_TIME = 2 ** 52 / TICKS_PER_MILLISECOND;

/** Installs the tables, loads them and initialises the devices. */
export function boot(input: TableInput, options?: AcpiOptions): Acpi {
  const acpi = new Acpi(options);
  acpi.tables.install(input);
  acpi.loadTables();
  acpi.initialize();
  return acpi;
}

/** One machine's ACPI subsystem. Two instances never affect each other. */
export class Acpi {
  readonly tables: TablesView;
  readonly namespace: NamespaceView;
  readonly regions: RegionsView;
  readonly events: EventsView;
  readonly power: DevicePowerView;
  readonly hardware: HardwareView;
  /** What `_OSI` answers true to. Change it at any time. */
  readonly osi: Set<string>;
  /** The values that the option `guess` has assumed so far. */
  readonly guesses: readonly Guess[];
  readonly #kernel: Kernel;
  readonly #instance: Instance;

  constructor(options?: AcpiOptions);
  /** @internal */
  constructor(copy: Instance);
  constructor(options: AcpiOptions | Instance = {}) {
    if (!(options instanceof Instance)) checkOptions(options);
    const instance = (this.#instance = options instanceof Instance ? options : new Instance(options));
    const kernel = (this.#kernel = instance.kernel);
    this.tables = new TablesView(kernel);
    this.namespace = new NamespaceView(kernel.interpreter.namespace);
    this.regions = new RegionsView(kernel);
    this.events = new EventsView(kernel);
    this.power = new DevicePowerView(kernel);
    this.hardware = new HardwareView(kernel);
    this.osi = kernel.osi;
    this.guesses = instance.guesses.list;
    if (options instanceof Instance) return;
    if (options.onTrace) this.trace(options.onTrace, options.trace);
    if (options.onAccess) this.onAccess(options.onAccess);
    if (options.onNotify) this.onNotify(options.onNotify);
    if (options.onDebug) this.onDebug(options.onDebug);
    if (options.onDelay) this.onDelay(options.onDelay);
    if (options.onFatal) this.onFatal(options.onFatal);
    if (options.onException) this.onException(options.onException);
    if (options.onDiagnostic) this.onDiagnostic(options.onDiagnostic);
    if (options.onGuess) this.onGuess(options.onGuess);
    // The listeners come first, so that they hear of a preset that cannot be applied.
    instance.presets.start();
    for (const gap of this.#kernel.unreadFunctions)
      this.#kernel.diagnostics.reportInput(gap, 'its registers stay unknown');
  }

  /** The faults that were reported without stopping the work, oldest first. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#kernel.diagnostics.list;
  }

  /**
   * The one way for the rest of the library to reach behind the public interface.
   * @internal
   */
  static partsOf(acpi: Acpi): Instance {
    return acpi.#instance;
  }

  /** Loads the DSDT, then each SSDT that is installed. */
  loadTables(): void {
    this.#kernel.run('loading the tables', this.#instance.load());
  }

  async loadTablesAsync(options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('loading the tables', this.#instance.load(), options);
  }

  /** Runs `_STA`, `_INI` and `_REG` as an operating system does, and enables the GPEs that have a method. */
  initialize(): void {
    this.#kernel.run('initialisation', this.#instance.initialize());
  }

  async initializeAsync(options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('initialisation', this.#instance.initialize(), options);
  }

  /** Calls a method, or reads a name or field. The result is a copy. */
  evaluate(path: string, ...args: AmlArgument[]): AmlValue | undefined {
    const node = this.#kernel.resolve(path);
    return this.#kernel.run(node.path, this.#kernel.interpreter.evaluate(node, args));
  }

  /** Like `evaluate`, but handlers may return promises. `{ signal }` may follow the arguments. */
  async evaluateAsync(
    path: string,
    ...args: AmlArgument[] | [...AmlArgument[], Cancellable]
  ): Promise<AmlValue | undefined> {
    const node = this.#kernel.resolve(path);
    const last: unknown = args.at(-1);
    const [given, options] = isCancellable(last) ? [args.slice(0, -1), last] : [args, {}];
    return this.#kernel.runAsync(node.path, this.#kernel.interpreter.evaluate(node, given), options);
  }

  /** Stores to a name or field as AML's `Store` does, so the value takes the target's type. */
  write(path: string, value: AmlArgument): void {
    const node = this.#kernel.resolve(path);
    this.#kernel.run(`a write to ${node.path}`, this.#kernel.interpreter.write(node, value));
  }

  async writeAsync(path: string, value: AmlArgument, options: Cancellable = {}): Promise<void> {
    const node = this.#kernel.resolve(path);
    return this.#kernel.runAsync(
      `a write to ${node.path}`,
      this.#kernel.interpreter.write(node, value),
      options,
    );
  }

  /** The sleep state that the machine is in, or 0 while it works. */
  get sleepState(): number {
    return this.#kernel.sleep.state;
  }

  /** Takes the machine to S1 to S5 as an operating system does. It returns once `SLP_EN` is written. */
  sleep(state: number, options: SleepOptions = {}): void {
    this.#kernel.run('going to sleep', enterSleep(this.#kernel, state, options));
  }

  async sleepAsync(state: number, options: SleepOptions & Cancellable = {}): Promise<void> {
    const procedure = enterSleep(this.#kernel, state, options, 'signal');
    return this.#kernel.runAsync('going to sleep', procedure, { signal: options.signal });
  }

  /** Does what an operating system does once the machine has woken. It also undoes a `sleep` that failed. */
  wake(): void {
    this.#kernel.run('waking', this.#kernel.sleep.leave());
  }

  async wakeAsync(options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('waking', this.#kernel.sleep.leave(), options);
  }

  /** Writes the FADT's reset register. The instance itself stays as it is. */
  resetSystem(): void {
    this.#kernel.run('a reset', writeReset(this.#kernel.dispatch, this.#kernel.tables.fadt()));
  }

  async resetSystemAsync(options: Cancellable = {}): Promise<void> {
    const { dispatch, tables } = this.#kernel;
    return this.#kernel.runAsync('a reset', writeReset(dispatch, tables.fadt()), options);
  }

  /** Acts as if the GPE had fired, and runs its method before returning. Returns false if the GPE is disabled. */
  raiseGpe(gpe: number): boolean {
    return this.events.raise(gpe);
  }

  /** Acts as if AML had run `Notify`. */
  notify(path: string, value: number): void {
    const node = this.#kernel.resolve(path);
    const code = checkNumber('the value', value, MAX_UINT32);
    if (!takesNotifications(node.object))
      throw wrongType(`Notify of ${node.path}`, NOTIFIABLE, node.object, node.path);
    const notify = immediately(() => this.#kernel.interpreter.host.notify(node, code));
    this.#kernel.run('Notify', notify);
  }

  /** Replaces a name, field or method with a value or function, or adds one. Call the result to undo the mock. */
  mock(path: string, value: AmlArgument | MockFunction, options: MockOptions = {}): Mock {
    return this.#instance.mocks.add(path, value, options);
  }

  /**
   * Gives a method the code that `table` declares under its name. Before the boot, this takes effect when the
   * method is declared. Call the result to undo it.
   */
  replaceMethod(path: string, table: Uint8Array): () => void {
    return this.#instance.replacements.add(path, table);
  }

  /** Tells whether an error hinges on values that the tables do not hold, and why a name or a path is missing. */
  explain(error: AmlError | string): Explanation {
    return explainToHost(this.#kernel, error);
  }

  /**
   * Saves the instance's state. The host's memory, the state inside its handlers, and its listeners are not
   * saved.
   */
  snapshot(): Snapshot {
    const { kernel, mocks, replacements, guesses } = this.#instance;
    return new Snapshot(kernel, mocks, replacements, guesses);
  }

  /** Goes back to a snapshot, as often as wanted. */
  restore(snapshot: Snapshot): void {
    Snapshot.restore(snapshot, this.#kernel);
  }

  /** The instance's clock, in milliseconds since it was made. */
  now(): number {
    return this.#kernel.clock.now() / TICKS_PER_MILLISECOND;
  }

  /** Lets virtual time pass. A real clock is not moved. */
  advance(milliseconds: number): void {
    if (!(Number.isFinite(milliseconds) && milliseconds >= 0 && this.now() + milliseconds <= LATEST_TIME))
      throw badArgument('the time', 'a number from 0 that keeps the clock within 14 years', milliseconds);
    this.#kernel.clock.skip(Math.round(milliseconds * TICKS_PER_MILLISECOND));
    this.#kernel.interpreter.scheduler.wake();
  }

  // Each of these returns the function that stops the listener.

  /** With `details`, a trace also reports delays, the values of fields, and the time. */
  trace(listener: DetailedTraceListener, options: DetailedTraceOptions): () => void;
  /** Reports calls with their arguments and results, region accesses, and optionally statements. */
  trace(listener: TraceListener, options?: TraceOptions): () => void;
  trace(listener: TraceListener | DetailedTraceListener, options: TraceOptions = {}): () => void {
    return this.#instance.tracing.start(listener, options);
  }

  /** Called after each region access. */
  onAccess(listener: AccessListener): () => void {
    checkFunction('a listener', listener);
    return this.#kernel.dispatch.listeners.add((access) => listener(access));
  }

  /** Calls the listener for every `Notify` or, given a path, for those of one device. */
  onNotify(listener: NotifyListener): () => void;
  onNotify(path: string, listener: NotifyListener): () => void;
  onNotify(first: string | NotifyListener, second?: NotifyListener): () => void {
    const { notifications } = this.#kernel;
    if (typeof first !== 'string') return notifications.listeners.add(first);
    checkFunction('a listener', second);
    const { path } = this.#kernel.resolve(first);
    return notifications.listeners.add(
      (notification) => notification.path === path && second?.(notification),
    );
  }

  /** Calls the listener with each value that AML stores to `Debug`. */
  onDebug(listener: DebugListener): () => void {
    return this.#kernel.debugListeners.add(listener);
  }

  /** Calls the listener before each `Sleep` and `Stall`. */
  onDelay(listener: DelayListener): () => void {
    return this.#kernel.delayListeners.add(listener);
  }

  onFatal(listener: FatalListener): () => void {
    return this.#kernel.fatalListeners.add(listener);
  }

  /** Sees each AML exception where it arises, and may return `'resume'`. */
  onException(listener: ExceptionListener): () => void {
    return this.#kernel.exceptionListeners.add(listener);
  }

  onDiagnostic(listener: DiagnosticListener): () => void {
    return this.#kernel.diagnostics.listeners.add(listener);
  }

  onGuess(listener: GuessListener): () => void {
    return this.#instance.guesses.listeners.add(listener);
  }
}

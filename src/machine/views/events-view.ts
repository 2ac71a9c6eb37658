import { checkChoice, checkFunction, checkKeys, checkNumber } from '../../core/arguments.js';
import type { Cancellable } from '../../core/cancellation.js';
import { AmlError } from '../../core/error.js';
import { MAX_UINT32 } from '../../core/integer.js';
import { findWakeDevices, runDeviceEvent, runQuery, type WakeDevice } from '../../events/device-events.js';
import { standsForFadt } from '../../events/interrupts/gpe-blocks.js';
import {
  FIXED_EVENT_BITS,
  gpeSource,
  isFixedEvent,
  splitGpe,
  type EventHandler,
  type EventSource,
  type FixedEvent,
  type EventLine,
  type GpeTrigger,
} from '../../events/interrupts/lines.js';
import type { AccessListener } from '../../events/regions/watched-channel.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';

/** One GPE or fixed event, as it was when this record was made. */
export interface EventInfo {
  readonly source: EventSource;
  readonly enabled: boolean;
  /** Whether it stays enabled while the machine sleeps. */
  readonly armed: boolean;
  readonly trigger: GpeTrigger;
  /** The path of its `_Lxx` or `_Exx`. */
  readonly method: string | undefined;
  readonly hasHandler: boolean;
  /** The devices whose `_PRW` names this GPE. It is empty until `findWakeDevices` has run. */
  readonly wakeDevices: readonly string[];
  /** How often it has been handled. */
  readonly count: number;
}

/** GPEs, fixed events, the events of devices, and the global lock. */
export class EventsView {
  readonly #kernel: Kernel;

  /** @internal */
  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** The events that have a method, or have been used: the fixed events, and then each block's GPEs by number. */
  list(): EventInfo[] {
    const { lines, banks } = this.#kernel.interrupts.hardware;
    const bank = ({ registers }: EventLine) => banks.indexOf(registers);
    const rank = ({ source }: EventLine) => (isFixedEvent(source) ? -1 : splitGpe(source).gpe);
    return [...lines.values()].sort((a, b) => bank(a) - bank(b) || rank(a) - rank(b)).map(describeLine);
  }

  /**
   * Installs a handler in place of the GPE's method, without enabling the event. Returns a function that
   * removes it.
   */
  on(
    source: EventSource,
    handler: EventHandler,
    options: { readonly trigger?: GpeTrigger } = {},
  ): () => void {
    checkFunction('the handler', handler);
    checkKeys('the options', options, ['trigger']);
    const line = this.#line(source);
    if (line.setup.handler) throw new AmlError('AE_ALREADY_EXISTS', `${line.name} already has a handler`);
    const { trigger } = options;
    if (trigger !== undefined) checkChoice('trigger', trigger, ['level', 'edge']);
    const own = { run: handler, trigger };
    line.change({ handler: own });
    return () => {
      const current = this.#kernel.interrupts.hardware.lines.get(line.source);
      if (current?.setup.handler === own) current.change({ handler: undefined });
    };
  }

  enable(source: EventSource): void {
    this.#kernel.run('enabling an event', this.#setEnabled(source, true));
  }

  async enableAsync(source: EventSource, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('enabling an event', this.#setEnabled(source, true), options);
  }

  disable(source: EventSource): void {
    this.#kernel.run('disabling an event', this.#setEnabled(source, false));
  }

  async disableAsync(source: EventSource, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('disabling an event', this.#setEnabled(source, false), options);
  }

  /** Whether the event's status bit is set. */
  isPending(source: EventSource): boolean {
    return this.#kernel.run('reading a status', this.#isPending(source));
  }

  async isPendingAsync(source: EventSource, options: Cancellable = {}): Promise<boolean> {
    return this.#kernel.runAsync('reading a status', this.#isPending(source), options);
  }

  /** Acts as if the event had fired, and handles it. Gives false when it is disabled. */
  raise(source: EventSource): boolean {
    const line = this.#line(source);
    return this.#kernel.run(line.name, this.#kernel.interrupts.raise(line));
  }

  async raiseAsync(source: EventSource, options: Cancellable = {}): Promise<boolean> {
    const line = this.#line(source);
    return this.#kernel.runAsync(line.name, this.#kernel.interrupts.raise(line), options);
  }

  /**
   * Call this when the SCI fires. It handles each enabled event whose status bit is set, and returns those
   * events.
   */
  handleSci(): EventSource[] {
    return this.#kernel.run('the SCI', this.#kernel.interrupts.handleSci());
  }

  async handleSciAsync(options: Cancellable = {}): Promise<EventSource[]> {
    return this.#kernel.runAsync('the SCI', this.#kernel.interrupts.handleSci(), options);
  }

  /** Evaluates every `_PRW`. From then on, a wake GPE without a method notifies its devices. */
  findWakeDevices(): WakeDevice[] {
    return this.#kernel.run('_PRW', findWakeDevices(this.#kernel.interpreter, this.#kernel.interrupts));
  }

  async findWakeDevicesAsync(options: Cancellable = {}): Promise<WakeDevice[]> {
    const { interpreter, interrupts } = this.#kernel;
    return this.#kernel.runAsync('_PRW', findWakeDevices(interpreter, interrupts), options);
  }

  /** Chooses whether the event may wake the machine. It takes effect with `setSleeping (true)`. */
  arm(source: EventSource, armed = true): void {
    this.#line(source).change({ armed: checkChoice('armed', armed, [true, false]) });
  }

  /** With true, enables the armed events and no others. With false, goes back to those that were enabled. */
  setSleeping(sleeping: boolean): void {
    this.#kernel.run('a change of sleep state', this.#setSleeping(sleeping));
  }

  async setSleepingAsync(sleeping: boolean, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('a change of sleep state', this.#setSleeping(sleeping), options);
  }

  /** Runs `_Qxx` of the given embedded controller, or of the first that has it. Gives false when there is none. */
  query(query: number, controller?: string): boolean {
    return this.#kernel.run('an EC query', this.#query(query, controller));
  }

  async queryAsync(query: number, controller?: string, options: Cancellable = {}): Promise<boolean> {
    return this.#kernel.runAsync('an EC query', this.#query(query, controller), options);
  }

  /** Runs `_Exx`, `_Lxx` or `_EVT` of a Generic Event Device or a GPIO controller, for an interrupt or a pin. */
  signal(device: string, event: number): void {
    this.#kernel.run('a device event', this.#signal(device, event));
  }

  async signalAsync(device: string, event: number, options: Cancellable = {}): Promise<void> {
    return this.#kernel.runAsync('a device event', this.#signal(device, event), options);
  }

  /** Calls the listener after each access to a fixed register. Returns the function that stops it. */
  onRegisterAccess(listener: AccessListener): () => void {
    return this.#kernel.dispatch.registerListeners.add(listener);
  }

  /** Holds the global lock while `action` runs, as a driver does. */
  withGlobalLock<T>(action: () => T): T {
    checkFunction('the action', action);
    return this.#kernel.run('the host', this.#kernel.interpreter.withGlobalLock(action));
  }

  async withGlobalLockAsync<T>(action: () => T | PromiseLike<T>, options: Cancellable = {}): Promise<T> {
    checkFunction('the action', action);
    return this.#kernel.runAsync('the host', this.#kernel.interpreter.withGlobalLock(action), options);
  }

  #line(source: unknown): EventLine {
    return this.#kernel.interrupts.hardware.line(this.#checkSource(source));
  }

  #checkSource(source: unknown): EventSource {
    if (typeof source !== 'string') return checkNumber('a GPE', source, MAX_UINT32);
    const [, path, gpe] = /^([^:]+):(\d+|0x[\da-f]+)$/i.exec(source) ?? [];
    if (path === undefined)
      return checkChoice('a fixed event', source, Object.keys(FIXED_EVENT_BITS) as FixedEvent[]);
    const device = this.#kernel.resolve(path);
    const number = checkNumber('a GPE', Number(gpe), MAX_UINT32);
    return gpeSource(number, standsForFadt(device) ? undefined : device.path);
  }

  #setEnabled(source: EventSource, enabled: boolean): Procedure<void> {
    return this.#kernel.interrupts.setEnabled(this.#line(source), enabled);
  }

  *#isPending(source: EventSource): Procedure<boolean> {
    const { registers, register, mask } = this.#line(source);
    return ((yield* registers.status(register)) & mask) !== 0;
  }

  #setSleeping(sleeping: boolean): Procedure<void> {
    return this.#kernel.interrupts.setSleeping(checkChoice('sleeping', sleeping, [true, false]));
  }

  #query(query: number, controller: string | undefined): Procedure<boolean> {
    const device = controller === undefined ? undefined : this.#kernel.resolve(controller);
    return runQuery(this.#kernel.interpreter, checkNumber('the query', query, 0xff), device);
  }

  #signal(device: string, event: number): Procedure<void> {
    const node = this.#kernel.resolve(device);
    return runDeviceEvent(this.#kernel.interpreter, node, checkNumber('the event', event, MAX_UINT32));
  }
}

function describeLine({ source, setup, trigger, wakeDevices }: EventLine): EventInfo {
  const { enabled, armed, method, handler, count } = setup;
  return {
    source,
    enabled,
    armed,
    trigger,
    method: method?.path,
    hasHandler: handler !== undefined,
    wakeDevices: wakeDevices.map(({ path }) => path),
    count,
  };
}

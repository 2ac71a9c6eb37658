import { AmlError } from '../../core/error.js';
import { limitError } from '../../core/limits.js';
import { COST } from '../../interpreter/costs.js';
import type { Interpreter } from '../../interpreter/interpreter.js';
import { askHost, type Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import { Method } from '../../namespace/objects.js';
import type { TableManager } from '../../tables/manager.js';
import { callWithDeclaredArgs, childNamed, tolerate } from '../devices.js';
import { EventHardware } from './event-hardware.js';
import { isGpeBlock, locateBlock } from './gpe-blocks.js';
import { gpeSource, type EventSource, type EventLine } from './lines.js';
import type { RegionDispatch } from '../regions/dispatch.js';
import type { EventRegisters } from './registers.js';

const GPE_METHOD = /^_[LE]([\dA-F]{2})$/;
/** What a wake GPE without a method tells its devices (ACPI 6.5, 5.6.6). */
const DEVICE_WAKE = 2;

/** GPEs and fixed events: which are enabled, and what runs when one fires (ACPI 6.5, 5.6.4). */
export class Interrupts {
  private known: EventHardware | undefined = undefined;
  private started = false;
  private sleeping = false;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly dispatch: RegionDispatch,
    private readonly tables: TableManager,
  ) {}

  /** A FADT may be installed or overridden until `start`, so this is rebuilt then, keeping each event's setup. */
  get hardware(): EventHardware {
    const { known } = this;
    if (known && (this.started || known.fadt === this.tables.fadt())) return known;
    const hardware = (this.known = new EventHardware(this.dispatch, this.tables.fadt()));
    for (const { source, setup } of known?.lines.values() ?? []) hardware.find(source)?.change(setup);
    return hardware;
  }

  /** Takes the hardware over: clears every status, and enables only what has been set up. */
  *start(): Procedure<void> {
    const { hardware } = this;
    this.started = true;
    if (!hardware.fadt) return;
    hardware.find('global-lock')?.change({ enabled: true });
    yield* hardware.enterAcpiMode();
    for (const registers of hardware.banks) yield* this.takeOver(registers);
  }

  /** Disables and drops the GPE block devices that were unloaded, and takes over those among `added`. */
  *matchBlocks(added: readonly Node[]): Procedure<void> {
    const { hardware, interpreter } = this;
    for (const { device, registers } of hardware.gpeBlocks) {
      if (!device || device.attached) continue;
      hardware.removeBlock(registers);
      yield* tolerate(interpreter, this.takeOver(registers), `the GPEs of ${device.path} may be enabled`);
    }
    for (const device of added.filter(isGpeBlock))
      yield* tolerate(interpreter, this.addBlock(device), `the GPEs of ${device.path} are not handled`);
  }

  /** Enables the GPEs that have got a method, and disables those that are left with nothing to run. */
  *matchMethods(): Procedure<void> {
    const methods = new Map<EventLine, Node>();
    const blocks = this.hardware.gpeBlocks.flatMap(({ device }) => device ?? []);
    const scopes = [childNamed(this.interpreter.namespace.root, '_GPE'), ...blocks];
    const candidates = scopes.flatMap((scope) => scope?.children() ?? []);
    this.interpreter.meter.charge(COST.matchGpeMethods(candidates.length, this.hardware.lines.size));
    for (const node of candidates) {
      const number = GPE_METHOD.exec(node.name)?.[1];
      if (!number || !(node.object instanceof Method)) continue;
      const block = blocks.find((device) => device === node.parent);
      const line = this.hardware.find(gpeSource(parseInt(number, 16), block?.path));
      if (line && !methods.has(line)) methods.set(line, node);
    }
    const changed = [...this.hardware.lines.values()].filter(
      (line) => methods.get(line) !== line.setup.method,
    );
    for (const line of changed) {
      const method = methods.get(line);
      const { handler, driver, enabled } = line.setup;
      line.change({
        method,
        enabled: method !== undefined || ((handler ?? driver) !== undefined && enabled),
      });
    }
    for (const { registers, register } of this.registersOf(changed))
      yield* this.writeEnabled(registers, register);
  }

  *setEnabled(line: EventLine, enabled: boolean): Procedure<void> {
    line.change({ enabled });
    yield* this.writeEnabled(line.registers, line.register);
  }

  /** While the machine sleeps, the armed events are enabled. As in ACPICA, enabled fixed events stay so. */
  *setSleeping(sleeping: boolean): Procedure<void> {
    this.sleeping = sleeping;
    for (const { registers, register } of this.registersOf()) yield* this.writeEnabled(registers, register);
  }

  /** Acts as if the event had fired. If it is disabled, its status bit stays set and this returns false. */
  *raise(line: EventLine): Procedure<boolean> {
    yield* line.registers.latch(line.register, line.mask);
    if (!this.isLive(line)) return false;
    line.repeated = true;
    if (!line.busy) yield* this.handle(line);
    return true;
  }

  /** Handles each event that is enabled and has its status bit set. Returns the events that it handled. */
  *handleSci(): Procedure<EventSource[]> {
    const handled: EventSource[] = [];
    const isOpen = (line: EventLine) => this.isLive(line) && !line.busy;
    for (const { registers, register } of this.registersOf()) {
      const lines = this.linesOf(registers, register)
        .filter(isOpen)
        .sort((a, b) => a.mask - b.mask);
      const counts = lines.map(({ setup }) => setup.count);
      const status = lines.length > 0 ? yield* registers.status(register) : 0;
      for (const [index, line] of lines.entries()) {
        // Since the status was read, a handler may have disabled the event, or another SCI handled it.
        if (!(status & line.mask) || !isOpen(line) || line.setup.count !== counts[index]) continue;
        handled.push(line.source);
        yield* tolerate(this.interpreter, this.handle(line), `${line.name} counts as handled`);
      }
    }
    return handled;
  }

  save(): () => void {
    const { known, started, sleeping } = this;
    const setups = new Map([...(known?.lines.values() ?? [])].map((line) => [line, line.setup]));
    const gpeBlocks = known?.gpeBlocks ?? [];
    const restoreBlock = known?.privateBlock.store.save();
    return () => {
      this.known = known;
      this.started = started;
      this.sleeping = sleeping;
      if (known) known.gpeBlocks = gpeBlocks;
      known?.lines.clear();
      for (const [line, setup] of setups) {
        line.setup = setup;
        known?.lines.set(line.source, line);
      }
      restoreBlock?.();
    };
  }

  private *addBlock(device: Node): Procedure<void> {
    const range = yield* locateBlock(this.interpreter, device);
    if (!range || this.hardware.gpeBlocks.some((block) => block.device === device)) return;
    const registers = this.hardware.addBlock(device, range);
    try {
      yield* this.takeOver(registers);
    } catch (error) {
      // Registers that cannot be reached would fail every later SCI.
      this.hardware.removeBlock(registers);
      throw error;
    }
  }

  private *takeOver(registers: EventRegisters): Procedure<void> {
    for (let index = 0; index < registers.count; index++) {
      yield* this.writeEnabled(registers, index);
      yield* registers.clear(index, 2 ** (8 * registers.size) - 1);
    }
  }

  /**
   * An edge-triggered event's status is cleared before its handler runs, so that the next edge is not lost. A
   * level-triggered event's is cleared afterwards, when the handler has removed the cause.
   */
  private *handle(line: EventLine): Procedure<void> {
    const { registers, register, mask } = line;
    const { limits } = this.interpreter;
    const masks = line.isGpe;
    line.busy = true;
    try {
      if (masks) yield* this.writeEnabled(registers, register);
      let rounds = 0;
      do {
        // Each round gets a new step budget, so only this check stops a handler that raises its own event.
        if (rounds++ >= limits.callDepth)
          throw limitError(limits, 'callDepth', `${line.name} is raised again each time it is handled`);
        const { trigger } = line;
        line.repeated = false;
        if (trigger === 'edge') yield* registers.clear(register, mask);
        try {
          yield* this.serve(line);
        } finally {
          if (trigger === 'level') yield* registers.clear(register, mask);
        }
      } while (this.isDueAgain(line));
    } finally {
      line.busy = false;
      if (masks || !this.isLive(line)) yield* this.writeEnabled(registers, register);
    }
  }

  private *serve(line: EventLine): Procedure<void> {
    const { handler, method, driver, count } = line.setup;
    const { wakeDevices } = line;
    const { host } = this.interpreter;
    line.change({ count: count + 1 });
    if (handler) {
      yield* askHost(`the handler of ${line.name}`, () => handler.run(line.source));
    } else if (method) {
      yield* callWithDeclaredArgs(this.interpreter, method);
    } else if (driver) {
      yield* driver();
    } else if (wakeDevices.length > 0) {
      for (const device of wakeDevices) host.notify(device, DEVICE_WAKE);
    } else if (line.source !== 'global-lock') {
      // An unhandled event is disabled. The global lock's is exempt: it only has to wake the scheduler.
      line.change({ enabled: false, armed: false });
      host.report(new AmlError('AE_NO_HANDLER', `${line.name} has no method or handler`), 'disabled');
    }
  }

  private isLive({ setup, isGpe }: EventLine): boolean {
    return this.sleeping ? setup.armed || (setup.enabled && !isGpe) : setup.enabled;
  }

  private isDueAgain(line: EventLine): boolean {
    return line.repeated && this.isLive(line);
  }

  private *writeEnabled(registers: EventRegisters, index: number): Procedure<void> {
    let bits = 0;
    for (const line of this.linesOf(registers, index)) {
      if (this.isLive(line) && !(line.busy && line.isGpe)) bits |= line.mask;
    }
    yield* registers.setEnabled(index, bits);
  }

  private linesOf(registers: EventRegisters, index: number): EventLine[] {
    return [...this.hardware.lines.values()].filter(
      (line) => line.registers === registers && line.register === index,
    );
  }

  /** The registers that hold `lines`, in the order in which an SCI looks at them. */
  private registersOf(
    lines = [...this.hardware.lines.values()],
  ): Pick<EventLine, 'registers' | 'register'>[] {
    return this.hardware.banks.flatMap((registers) =>
      Array.from({ length: registers.count }, (_, register) => ({ registers, register })).filter(
        ({ register }) => lines.some((line) => line.registers === registers && line.register === register),
      ),
    );
  }
}

import { AmlError } from '../core/error.js';
import type { Interpreter } from '../interpreter/interpreter.js';
import { askHost, type Procedure } from '../interpreter/threads/procedure.js';
import type { Node } from '../namespace/node.js';
import { Method } from '../namespace/objects.js';
import type { TableManager } from '../tables/manager.js';
import { callLoosely, childNamed, tolerate } from './devices.js';
import { EventHardware } from './event-hardware.js';
import { UNUSED, type EventSource, type Line } from './lines.js';
import type { RegionDispatch } from './regions/dispatch.js';
import type { EventRegisters } from './registers.js';

const GPE_METHOD = /^_[LE]([\dA-F]{2})$/;
/** What a wake GPE without a method tells its devices (ACPI 6.5, 5.6.6). */
const DEVICE_WAKE = 2;

/** GPEs and fixed events: which are enabled, and what runs when one fires (ACPI 6.5, 5.6.4). */
export class Interrupts {
  private known: EventHardware | undefined = undefined;
  private sleeping = false;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly dispatch: RegionDispatch,
    private readonly tables: TableManager,
  ) {}

  /** The FADT is read when it is first needed. */
  get hardware(): EventHardware {
    return (this.known ??= new EventHardware(this.dispatch, this.tables.fadt()));
  }

  /** Takes the hardware over: clears every status, and enables only what has been set up. */
  *start(): Procedure<void> {
    const { hardware } = this;
    if (!hardware.fadt) return;
    yield* hardware.enterAcpiMode();
    const lock = hardware.find('global-lock');
    // The interrupt itself does the work: it makes the scheduler look at the lock again.
    lock?.change({ enabled: true, handler: lock.setup.handler ?? { run: () => undefined, trigger: 'edge' } });
    for (const registers of hardware.banks) {
      for (let index = 0; index < registers.count; index++) {
        yield* this.writeEnabled(registers, index);
        yield* registers.clear(index, 2 ** (8 * registers.size) - 1);
      }
    }
  }

  /** Enables the GPEs that have got a method, and disables those that have lost theirs. */
  *matchMethods(): Procedure<void> {
    const methods = new Map<Line, Node>();
    for (const node of childNamed(this.interpreter.namespace.root, '_GPE')?.children() ?? []) {
      const number = GPE_METHOD.exec(node.name)?.[1];
      const line =
        number && node.object instanceof Method ? this.hardware.find(parseInt(number, 16)) : undefined;
      if (line && !methods.has(line)) methods.set(line, node);
    }
    for (const line of this.hardware.lines.values()) {
      const method = methods.get(line);
      if (method === line.setup.method) continue;
      line.change({ method });
      if (!line.setup.handler) yield* this.setEnabled(line, method !== undefined);
    }
  }

  *setEnabled(line: Line, enabled: boolean): Procedure<void> {
    line.change({ enabled });
    yield* this.writeEnabled(line.registers, line.register);
  }

  /** While the machine sleeps, the armed events are enabled, and no others. */
  *setSleeping(sleeping: boolean): Procedure<void> {
    this.sleeping = sleeping;
    for (const { registers, register } of this.usedRegisters()) yield* this.writeEnabled(registers, register);
  }

  /** Acts as if the event had fired. Gives false when it is disabled, and its status just stays set. */
  *raise(line: Line): Procedure<boolean> {
    yield* line.registers.latch(line.register, line.mask);
    if (!this.isLive(line)) return false;
    line.repeated = true;
    if (!line.busy) yield* this.handle(line);
    return true;
  }

  /** Handles each event that is enabled and has its status set, and gives those. */
  *handleSci(): Procedure<EventSource[]> {
    const handled: EventSource[] = [];
    for (const { registers, register } of this.usedRegisters()) {
      const lines = this.linesOf(registers, register).filter((line) => this.isLive(line) && !line.busy);
      const status = lines.length > 0 ? yield* registers.status(register) : 0;
      for (const line of lines.filter(({ mask }) => status & mask).sort((a, b) => a.mask - b.mask)) {
        if (line.busy) continue;
        handled.push(line.source);
        yield* tolerate(this.interpreter, this.handle(line), `${line.name} counts as handled`);
      }
    }
    return handled;
  }

  save(): () => void {
    const { known, sleeping } = this;
    const setups = new Map([...(known?.lines.values() ?? [])].map((line) => [line, line.setup]));
    const restoreBlock = known?.privateBlock.store.save();
    return () => {
      this.known = known;
      this.sleeping = sleeping;
      for (const line of known?.lines.values() ?? []) line.setup = setups.get(line) ?? UNUSED;
      restoreBlock?.();
    };
  }

  /** An edge is cleared first, so that the next one is not lost. A level is cleared once its cause is gone. */
  private *handle(line: Line): Procedure<void> {
    const { registers, register, mask } = line;
    const masks = typeof line.source === 'number';
    line.busy = true;
    try {
      if (masks) yield* this.writeEnabled(registers, register);
      do {
        const { trigger } = line;
        line.repeated = false;
        if (trigger === 'edge') yield* registers.clear(register, mask);
        try {
          yield* this.serve(line);
        } finally {
          if (trigger === 'level') yield* registers.clear(register, mask);
        }
      } while (wasRepeated(line));
    } finally {
      line.busy = false;
      if (masks || !line.setup.enabled) yield* this.writeEnabled(registers, register);
    }
  }

  private *serve(line: Line): Procedure<void> {
    const { handler, method, wakeDevices, count } = line.setup;
    const { host } = this.interpreter;
    line.change({ count: count + 1 });
    if (handler) {
      yield* askHost(`the handler of ${line.name}`, () => handler.run(line.source));
    } else if (method) {
      yield* callLoosely(this.interpreter, method);
    } else if (wakeDevices.length > 0) {
      for (const device of wakeDevices) host.notify(device, DEVICE_WAKE);
    } else {
      line.change({ enabled: false });
      host.report(new AmlError('AE_NO_HANDLER', `${line.name} has no method or handler`), 'disabled');
    }
  }

  private isLive({ setup }: Line): boolean {
    return this.sleeping ? setup.armed : setup.enabled;
  }

  private *writeEnabled(registers: EventRegisters, index: number): Procedure<void> {
    let bits = 0;
    for (const line of this.linesOf(registers, index)) {
      if (this.isLive(line) && !(line.busy && typeof line.source === 'number')) bits |= line.mask;
    }
    yield* registers.setEnabled(index, bits);
  }

  private linesOf(registers: EventRegisters, index: number): Line[] {
    return [...this.hardware.lines.values()].filter(
      (line) => line.registers === registers && line.register === index,
    );
  }

  /** In the order in which an SCI looks at them. */
  private usedRegisters(): Pick<Line, 'registers' | 'register'>[] {
    return this.hardware.banks.flatMap((registers) =>
      Array.from({ length: registers.count }, (_, register) => ({ registers, register })).filter(
        ({ register }) => this.linesOf(registers, register).length > 0,
      ),
    );
  }
}

function wasRepeated(line: Line): boolean {
  return line.repeated;
}

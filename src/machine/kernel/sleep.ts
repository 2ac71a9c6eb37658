import { AmlError } from '../../core/error.js';
import { findWakeDevices, wakeSource } from '../../events/device-events.js';
import { childNamed, tolerate, tryEvaluate } from '../../events/devices.js';
import type { EventLine } from '../../events/interrupts/lines.js';
import { isPowerResource } from '../../events/power/power-objects.js';
import { SleepRegisters, type SleepType } from '../../events/power/sleep-registers.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import type { Kernel } from './kernel.js';

const HIBERNATE = 4;
const SOFT_OFF = 5;
/** The arguments of `_SST` (ACPI 6.5, 9.2.1). */
const INDICATOR = { off: 0, working: 1, waking: 2, sleeping: 3, hibernating: 4 };
/** The device state that `_DSW` is told of. Linux passes D3hot for a device whose driver chooses none. */
const D3_HOT = 3;

interface WakeSource {
  readonly device: Node;
  readonly line: EventLine;
  readonly resources: readonly Node[];
}

/** What `wake` has to undo. It is replaced, never edited. */
interface Asleep {
  readonly state: number;
  /** Whether `SLP_EN` was written. It was not if the way there failed. */
  readonly entered: boolean;
  readonly sources: readonly WakeSource[];
  /** The events that were armed for this sleep only. */
  readonly armed: readonly EventLine[];
}

/** Takes the machine to a sleep state and back (ACPI 6.5, 7.5 and 16.1), in the order that Linux uses. */
export class Sleep {
  private asleep: Asleep | undefined = undefined;
  private changing = false;

  constructor(private readonly kernel: Kernel) {}

  get state(): number {
    return this.asleep?.state ?? 0;
  }

  enter(state: number, wakeDevices: readonly Node[]): Procedure<void> {
    return this.exclusively(this.goToSleep(state, wakeDevices));
  }

  leave(): Procedure<void> {
    return this.exclusively(this.wakeUp());
  }

  save(): () => void {
    const { asleep } = this;
    return () => {
      this.asleep = asleep;
    };
  }

  private *exclusively(procedure: Procedure<void>): Procedure<void> {
    if (this.changing) throw new AmlError('AE_ACCESS', 'the machine is already changing its sleep state');
    this.changing = true;
    try {
      yield* procedure;
    } finally {
      this.changing = false;
    }
  }

  private *goToSleep(state: number, wakeDevices: readonly Node[]): Procedure<void> {
    const { interrupts, dispatch, initialized } = this.kernel;
    if (!initialized) throw new AmlError('AE_ACCESS', 'the machine cannot sleep before it is initialised');
    if (this.asleep) throw new AmlError('AE_ACCESS', `the machine is already in S${this.state}`);
    // All that can refuse the request comes before the firmware hears of it.
    const registers = new SleepRegisters(dispatch, interrupts.hardware.fadt);
    const type = yield* this.readType(state);
    const sources = yield* this.findSources(state, wakeDevices);
    const armed = sources.map(({ line }) => line).filter(({ setup }) => !setup.armed);
    const asleep = (this.asleep = { state, entered: false, sources, armed });

    yield* this.call('\\_TTS', state);
    for (const { device, resources } of sources) {
      yield* this.powerWake(device, resources);
      yield* this.setWake(device, state);
    }
    for (const line of armed) line.change({ armed: true });
    yield* this.call('\\_PTS', state);
    yield* this.call('\\_SI._SST', indicatorOf(state));

    // A status bit that is left set would wake the machine at once. `WAK_STS` of PM1 is among these.
    for (const bank of interrupts.hardware.banks) yield* bank.silence();
    if (interrupts.hardware.fadt?.hardwareReduced) yield* registers.clearWakeStatus();
    yield* interrupts.setSleeping(true);
    yield* registers.enter(type);
    this.asleep = { ...asleep, entered: true };
  }

  private *wakeUp(): Procedure<void> {
    const { interpreter, interrupts, dispatch } = this.kernel;
    if (!this.asleep) throw new AmlError('AE_ACCESS', 'the machine is not asleep');
    const { state, entered, sources, armed } = this.asleep;
    if (state === SOFT_OFF && entered)
      throw new AmlError('AE_ACCESS', 'a machine does not wake from S5; boot it again');
    const { hardware } = interrupts;
    const registers = new SleepRegisters(dispatch, hardware.fadt);

    yield* hardware.enterAcpiMode();
    if (this.kernel.nodeAt('\\_S0')) {
      const type = yield* tolerate(interpreter, this.readType(0), 'the sleep type was left as it is');
      if (type) yield* registers.leave(type);
    }
    // The press that woke the machine must not count as a request to put it to sleep again.
    const button = hardware.find('power-button');
    if (button) yield* button.registers.clear(button.register, button.mask);
    for (const line of armed) line.change({ armed: false });

    yield* this.call('\\_SI._SST', INDICATOR.waking);
    yield* interrupts.setSleeping(false);
    yield* this.call('\\_WAK', state);
    yield* registers.clearWakeStatus();
    yield* this.call('\\_SI._SST', INDICATOR.working);
    for (const { device } of sources) {
      yield* this.setWake(device, 0);
      yield* this.powerWake(device, []);
    }
    yield* this.call('\\_TTS', 0);
    this.asleep = undefined;
  }

  private *readType(state: number): Procedure<SleepType> {
    const path = `\\_S${state}`;
    const node = this.kernel.nodeAt(path);
    if (!node) throw this.missingState(state, path);
    const value = yield* this.kernel.interpreter.evaluate(node, []);
    const [a, b, ...rest] = Array.isArray(value) ? value : [];
    if (typeof a === 'bigint' && typeof b === 'bigint') return [byteOf(a), byteOf(b)];
    // The specification packs both values into one integer, though nearly all firmware gives two.
    if (typeof a === 'bigint' && b === undefined && rest.length === 0) return [byteOf(a), byteOf(a >> 8n)];
    throw new AmlError('AE_AML_OPERAND_TYPE', `${path} is not a package of sleep types`, { path });
  }

  /** Firmware often declares a state only under a setting, whose real value a dump does not hold. `explain` gives the condition. */
  private missingState(state: number, path: string): AmlError {
    const { dependsOn } = this.kernel.causes.ofAbsent(path);
    const message =
      dependsOn.length > 0
        ? `${path} does not exist; the real machine may have S${state}, so give ${dependsOn.join(', ')} with a preset`
        : `the machine has no S${state}: ${path} does not exist`;
    return new AmlError('AE_NOT_FOUND', message, { path });
  }

  private *findSources(state: number, devices: readonly Node[]): Procedure<WakeSource[]> {
    if (devices.length === 0) return [];
    const { interpreter, interrupts } = this.kernel;
    const found = yield* findWakeDevices(interpreter, interrupts);
    return [...new Set(devices)].map((device) => {
      const { path } = device;
      const wake = found.find((candidate) => candidate.path === path);
      if (!wake)
        throw new AmlError('AE_NOT_FOUND', `${path} cannot wake the machine: it has no usable _PRW`, {
          path,
        });
      if (wake.deepestState < state) {
        const reason = `${path} cannot wake the machine from S${state}: its _PRW goes down to S${wake.deepestState}`;
        throw new AmlError('AE_SUPPORT', reason, { path });
      }
      const line = interrupts.hardware.line(wakeSource(interpreter, wake));
      const named = wake.powerResources.flatMap((resource) => this.kernel.nodeAt(resource) ?? []);
      return { device, line, resources: named.filter(isPowerResource) };
    });
  }

  /** Linux also goes on when a wake device's power resource fails. */
  private *powerWake(device: Node, resources: readonly Node[]): Procedure<void> {
    const { interpreter, devicePower } = this.kernel;
    const consequence = `the wake power of ${device.path} is not as it should be`;
    yield* tolerate(interpreter, devicePower.holdForWake(device, resources), consequence);
  }

  /** Lets a device wake the machine from `state`, or with 0 stops that. `_DSW` supersedes `_PSW` (7.3.1). */
  private *setWake(device: Node, state: number): Procedure<void> {
    const method = childNamed(device, '_DSW') ?? childNamed(device, '_PSW');
    yield* tryEvaluate(this.kernel.interpreter, method, ...(state === 0 ? [0, 0, 0] : [1, state, D3_HOT]));
  }

  /** Each of these methods is optional, and Linux goes on when one fails. */
  private *call(path: string, argument: number): Procedure<void> {
    yield* tryEvaluate(this.kernel.interpreter, this.kernel.nodeAt(path), argument);
  }
}

function indicatorOf(state: number): number {
  if (state === SOFT_OFF) return INDICATOR.off;
  return state === HIBERNATE ? INDICATOR.hibernating : INDICATOR.sleeping;
}

function byteOf(value: bigint): number {
  return Number(BigInt.asUintN(8, value));
}

import { AmlError } from '../../core/error.js';
import { findWakeDevices, wakeSource } from '../../events/device-events.js';
import { callWithDeclaredArgs, childNamed, tolerate } from '../../events/devices.js';
import type { EventLine, FixedEvent } from '../../events/interrupts/lines.js';
import { SleepRegisters, type SleepType } from '../../events/power/sleep-registers.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Node } from '../../namespace/node.js';
import type { Kernel } from './kernel.js';

const SUSPEND_TO_RAM = 3;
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

/** How an optional step ended. ACPICA cannot tell a missing method from one that fails on a missing name. */
type StepOutcome = 'done' | 'missing' | 'failed';

/** What `wake` has to undo. It is replaced, never edited. */
interface Asleep {
  readonly state: number;
  /** Whether `SLP_EN` was written. It was not if the way there failed. */
  readonly entered: boolean;
  /** The sleep type of `\_S0`, which ACPICA reads before `_PTS`. */
  readonly workingType: SleepType | undefined;
  /** The wake devices, without those that could not be prepared. */
  readonly sources: readonly WakeSource[];
  /** The events that were armed for this sleep only. */
  readonly armed: readonly EventLine[];
}

/** Takes the machine to a sleep state and back (ACPI 6.5, 7.5 and 16.1), in the order of Linux's `drivers/acpi/sleep.c`. */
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
    const { interpreter, interrupts, dispatch, devicePower, initialized } = this.kernel;
    if (!initialized) throw new AmlError('AE_ACCESS', 'the machine cannot sleep before it is initialised');
    if (this.asleep) throw new AmlError('AE_ACCESS', `the machine is already in S${this.state}`);
    // All that can refuse the request comes before the firmware hears of it.
    const registers = new SleepRegisters(dispatch, interrupts.hardware.fadt);
    const type = yield* this.readType(state);
    const sources = yield* this.findSources(state, wakeDevices);
    const armed = sources.map(({ line }) => line).filter(({ setup }) => !setup.armed);
    const workingType = this.kernel.nodeAt('\\_S0')
      ? yield* tolerate(interpreter, this.readType(0), 'waking leaves the sleep type as it is')
      : undefined;
    // The users of each power resource must be known before the firmware switches any.
    yield* devicePower.list();
    let asleep: Asleep = (this.asleep = { state, entered: false, workingType, sources, armed });

    yield* this.call('\\_TTS', state);
    for (const source of sources) {
      if (yield* this.prepare(source, state)) continue;
      asleep = this.asleep = { ...asleep, sources: asleep.sources.filter((other) => other !== source) };
    }
    for (const line of armed) line.change({ armed: true });
    if ((yield* this.call('\\_PTS', state)) !== 'failed') yield* this.call('\\_SI._SST', indicatorOf(state));

    yield* interrupts.hardware.disableGpes();
    // A status bit that is left set would wake the machine at once. `WAK_STS` of PM1 is among these.
    for (const bank of interrupts.hardware.banks) yield* bank.clearAll();
    if (interrupts.hardware.fadt?.hardwareReduced) yield* registers.clearWakeStatus();
    yield* interrupts.setSleeping(true);
    yield* registers.enter(type);
    this.asleep = { ...asleep, entered: true };
  }

  private *wakeUp(): Procedure<void> {
    const { interrupts, dispatch, devicePower } = this.kernel;
    if (!this.asleep) throw new AmlError('AE_ACCESS', 'the machine is not asleep');
    const { state, entered, workingType, sources, armed } = this.asleep;
    if (state === SOFT_OFF && entered)
      throw new AmlError('AE_ACCESS', 'a machine does not wake from S5; boot it again');
    const { hardware } = interrupts;
    const registers = new SleepRegisters(dispatch, hardware.fadt);

    yield* state < HIBERNATE ? hardware.forceAcpiMode() : hardware.enterAcpiMode();
    if (workingType) yield* registers.leave(workingType);
    if (state === SUSPEND_TO_RAM) yield* this.forgetPress('power-button');
    yield* hardware.disableGpes();
    for (const line of armed) line.change({ armed: false });
    for (const { device } of sources)
      if (yield* this.setWake(device, 0)) yield* devicePower.releaseWake(device);

    yield* this.call('\\_SI._SST', INDICATOR.waking);
    yield* interrupts.setSleeping(false);
    yield* this.call('\\_WAK', state);
    yield* registers.clearWakeStatus();
    yield* this.forgetPress('power-button');
    yield* this.forgetPress('sleep-button');
    yield* this.call('\\_SI._SST', INDICATOR.working);
    yield* devicePower.resume();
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
    // Linux takes the devices in the order of the namespace.
    const ordered = interpreter.namespace.root.subtree((node) => devices.includes(node));
    return [...new Set([...ordered, ...devices])].map((device) => {
      const { path } = device;
      const wake = found.find((candidate) => candidate.path === path);
      if (!wake)
        throw new AmlError('AE_NOT_FOUND', `${path} cannot wake the machine: it has no usable _PRW`, {
          path,
        });
      if (wake.deepestState < state) {
        const limit =
          wake.powerResources.length > 0 ? ', given the system levels of its power resources' : '';
        const reason = `${path} cannot wake the machine from S${state}: its _PRW goes down to S${wake.deepestState}${limit}`;
        throw new AmlError('AE_SUPPORT', reason, { path });
      }
      const line = interrupts.hardware.line(wakeSource(interpreter, wake));
      const resources = wake.powerResources.flatMap((resource) => this.kernel.nodeAt(resource) ?? []);
      return { device, line, resources };
    });
  }

  /** Powers a wake device and enables it. If either fails, Linux lets its resources go, and still sleeps. */
  private *prepare({ device, resources }: WakeSource, state: number): Procedure<boolean> {
    const { devicePower } = this.kernel;
    const consequence = `the wake power of ${device.path} is not as it should be`;
    const powered = yield* this.attempt(devicePower.holdForWake(device, resources), consequence);
    if (powered === 'done' && (yield* this.setWake(device, state))) return true;
    yield* this.attempt(devicePower.holdForWake(device, []), consequence);
    return false;
  }

  /** Lets a device wake the machine from `state`, or with 0 stops that. `_DSW` supersedes `_PSW` (7.3.1). */
  private *setWake(device: Node, state: number): Procedure<boolean> {
    const args = state === 0 ? [0, 0, 0] : [1, state, D3_HOT];
    let outcome = yield* this.call(childNamed(device, '_DSW'), ...args);
    if (outcome === 'missing') outcome = yield* this.call(childNamed(device, '_PSW'), ...args);
    return outcome !== 'failed';
  }

  /** The press that woke the machine must not count as a request to put it to sleep again. */
  private *forgetPress(button: FixedEvent): Procedure<void> {
    const line = this.kernel.interrupts.hardware.find(button);
    if (line) yield* line.registers.clear(line.register, line.mask);
  }

  /** Each of these methods is optional, and Linux goes on when one fails. */
  private *call(method: string | Node | undefined, ...args: number[]): Procedure<StepOutcome> {
    const node = typeof method === 'string' ? this.kernel.nodeAt(method) : method;
    if (!node) return 'missing';
    const running = callWithDeclaredArgs(this.kernel.interpreter, node, ...args);
    return yield* this.attempt(running, `the rest of ${node.path} did not run`);
  }

  private *attempt(step: Procedure<unknown>, consequence: string): Procedure<StepOutcome> {
    let outcome: StepOutcome = 'done';
    function* watched(): Procedure<void> {
      try {
        yield* step;
      } catch (error) {
        outcome = error instanceof AmlError && error.code === 'AE_NOT_FOUND' ? 'missing' : 'failed';
        throw error;
      }
    }
    yield* tolerate(this.kernel.interpreter, watched(), consequence);
    return outcome;
  }
}

function indicatorOf(state: number): number {
  if (state === SOFT_OFF) return INDICATOR.off;
  return state === HIBERNATE ? INDICATOR.hibernating : INDICATOR.sleeping;
}

function byteOf(value: bigint): number {
  return Number(BigInt.asUintN(8, value));
}

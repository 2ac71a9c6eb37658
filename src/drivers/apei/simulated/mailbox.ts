import { badArgument, checkNumber } from '../../../core/arguments.js';
import { append } from '../../../core/collections.js';
import { AmlError } from '../../../core/error.js';
import { hex } from '../../../core/text.js';
import type { Access } from '../../../events/regions/handler.js';
import type { Acpi } from '../../../machine/acpi.js';
import { actionLabel, type Protocol } from '../instructions/actions.js';
import { usableEntries } from '../instructions/checks.js';
import { accessWidth, extractBits, insertBits } from '../instructions/registers.js';
import { Instruction, isRead, isWrite, type ActionEntry } from '../instructions/table.js';
import { attach, type Watcher } from './bus.js';

/** These actions have the same numbers in the ERST and the EINJ. */
const EXECUTE = 5;
const CHECK_BUSY = 6;
const GET_STATUS = 7;

/** What both simulators offer. */
export interface ApeiSimulator {
  /** Makes the next operation do nothing and end with this status. Repeated calls queue up. */
  failNext(status: number): void;
  /** Takes the simulator out of the machine. */
  stop(): void;
}

/** The simulated firmware, to which a `Mailbox` passes the actions that it detects. */
export interface Firmware {
  /** The bit of the output of "get status" at which the status starts. */
  readonly statusShift: bigint;
  /** Sets the outputs that the actions give before any operation has run. */
  reset(): void;
  /** Is called when an action that writes has run, with the action's input if it has one. */
  onAction(action: number, input: bigint | undefined): void;
  /** Carries out the operation that was set up, unless it is to end with `failure`. Gives its status. */
  execute(failure: number | undefined): number;
  /** Is called after every write, including those outside the table's registers. */
  afterWrite?(access: Access): void;
}

/**
 * The firmware's side of an ERST or EINJ. It recognises an action by the register writes that the table lists
 * for it, and stores outputs in the registers that the table reads. It cannot detect an action that only
 * reads.
 */
export class Mailbox implements Watcher {
  readonly name: string;
  readonly entries: readonly ActionEntry[];
  readonly #acpi: Acpi;
  readonly #protocol: Protocol;
  readonly #firmware: Firmware;
  readonly #duration: number;
  readonly #writes = new Map<number, ActionEntry[]>();
  /** For each action, the entry that reads its output. */
  readonly #outputs = new Map<number, ActionEntry>();
  readonly #answers = new Map<number, bigint>();
  /** The latest writes to the table's registers, oldest first. */
  readonly #history: Access[] = [];
  readonly #failures: number[] = [];
  /** The time at which the running operation ends. */
  #endTime: number | undefined;

  constructor(acpi: Acpi, protocol: Protocol, firmware: Firmware, duration: unknown = 0) {
    if (typeof duration !== 'number' || !(duration >= 0))
      throw badArgument('duration', 'a number that is not negative', duration);
    this.name = protocol.signature;
    this.entries = usableEntries(acpi, protocol);
    this.#acpi = acpi;
    this.#protocol = protocol;
    this.#firmware = firmware;
    this.#duration = duration;
    for (const entry of this.entries) {
      const { action, instruction } = entry;
      if (instruction > Instruction.Noop)
        throw this.#unsupported(action, `has instruction ${hex(instruction)}, and only 0 to 4 are simulated`);
      if (isWrite(entry)) append(this.#writes, action, entry);
      if (isRead(entry)) this.#outputs.set(action, entry);
    }
    if (!this.canDetect(EXECUTE)) throw this.#unsupported(EXECUTE, 'writes no register');
  }

  /** Attaches the firmware to the machine's memory and ports. */
  start(): ApeiSimulator {
    const stop = attach(this.#acpi, this);
    try {
      this.#firmware.reset();
      this.#finish(0);
    } catch (error) {
      stop();
      throw error;
    }
    return { failNext: (status) => this.#failNext(status), stop };
  }

  canDetect(action: number): boolean {
    return this.#writes.has(action);
  }

  /** Gives a mask of the bits that an action's output can have. */
  outputMask(action: number): bigint {
    const entry = this.#outputs.get(action);
    return entry ? extractBits(entry, BigInt.asUintN(accessWidth(entry.register), -1n)) : 0n;
  }

  /**
   * Like `answer`, but throws if the value does not fit the register, since a truncated address or length is
   * useless.
   */
  answerExactly(action: number, value: bigint): void {
    if ((value & this.outputMask(action)) !== value)
      throw this.#unsupported(action, `cannot give ${hex(value)}`);
    this.answer(action, value);
  }

  /**
   * Sets an action's output. An action that writes may share its output register with others, so its output
   * is stored only when it runs.
   */
  answer(action: number, value: bigint): void {
    this.#answers.set(action, value);
    if (!this.canDetect(action)) this.#publish(action);
  }

  beforeRead(): void {
    if (this.#endTime === undefined || this.#acpi.now() < this.#endTime) return;
    this.#endTime = undefined;
    this.#finish(this.#firmware.execute(this.#failures.shift()));
  }

  afterWrite(access: Access): void {
    this.#firmware.afterWrite?.(access);
    if (!this.entries.some((entry) => isWrite(entry) && isAccessTo(access, entry))) return;
    if (this.#history.push(access) > this.entries.length) this.#history.shift();
    const matches = [...this.#writes].filter(([, writes]) => this.#endsWith(writes));
    const longest = Math.max(...matches.map(([, writes]) => writes.length));
    for (const [action, writes] of matches) {
      if (writes.length !== longest) continue;
      if (action === EXECUTE) this.#execute();
      else this.#firmware.onAction(action, this.#inputOf(writes));
      this.#publish(action);
    }
  }

  #failNext(status: number): void {
    const code = checkNumber('the status', status, 0xff);
    const output = BigInt(code) << this.#firmware.statusShift;
    // A status that the table's mask truncates would be read as another status, or as success.
    if (code === 0 || (output & this.outputMask(GET_STATUS)) !== output)
      throw badArgument('the status', `that of a failure which this ${this.name} can give`, status);
    this.#failures.push(code);
  }

  #finish(status: number): void {
    this.answer(GET_STATUS, BigInt(status) << this.#firmware.statusShift);
    this.answer(CHECK_BUSY, 0n);
  }

  #execute(): void {
    this.#endTime = this.#acpi.now() + this.#duration;
    this.answer(CHECK_BUSY, 1n);
    this.beforeRead();
  }

  #endsWith(writes: readonly ActionEntry[]): boolean {
    return writes.every((entry, index) => {
      const access = this.#history.at(index - writes.length);
      if (!access || !isAccessTo(access, entry)) return false;
      if (entry.instruction === Instruction.WriteRegister) return true;
      return access.value === insertBits(entry, access.value, entry.value);
    });
  }

  #inputOf(writes: readonly ActionEntry[]): bigint | undefined {
    const index = writes.findIndex(({ instruction }) => instruction === Instruction.WriteRegister);
    const entry = writes[index];
    const access = this.#history.at(index - writes.length);
    return entry && access && extractBits(entry, access.value);
  }

  /**
   * Stores an action's output in its register. Bits outside the mask may be another action's, and are kept.
   */
  #publish(action: number): void {
    const entry = this.#outputs.get(action);
    const answer = this.#answers.get(action);
    if (!entry || answer === undefined) return;
    const { register, instruction, value, mask } = entry;
    const lowestBit = mask & -mask;
    const bits = instruction === Instruction.ReadRegister ? answer : answer ? value : value ^ lowestBit;
    const place = { space: register.space, address: register.address, width: accessWidth(register) };
    const { simulated } = this.#acpi.hardware;
    simulated.write({ ...place, value: insertBits(entry, simulated.read(place), bits) });
  }

  #unsupported(action: number, reason: string): AmlError {
    const label = actionLabel(this.#protocol, action);
    return new AmlError('AE_SUPPORT', `the ${this.name} cannot be simulated: ${label} ${reason}`);
  }
}

function isAccessTo({ space, address, width }: Access, { register }: ActionEntry): boolean {
  return space === register.space && address === register.address && width === accessWidth(register);
}

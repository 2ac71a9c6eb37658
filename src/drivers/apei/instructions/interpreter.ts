import { append } from '../../../core/collections.js';
import { AmlError } from '../../../core/error.js';
import type { Steps } from '../../../core/steps.js';
import { hex } from '../../../core/text.js';
import type { Acpi } from '../../../machine/acpi.js';
import { actionLabel, type Protocol } from './actions.js';
import { MappedRegisters } from './registers.js';
import { Instruction, type ActionEntry } from './table.js';
import { withMemory } from '../../steps.js';

/**
 * The most steps that one action may take, counting all its repeats when it is polled. Nothing else would end
 * an endless `GOTO` loop.
 */
const STEP_BUDGET = 100_000;
/** What `MOVE_DATA` copies for one step of the budget. */
const BYTES_PER_STEP = 16n;
/** The longest stall, in microseconds. The value is Linux's. */
const MAX_STALL = 50n;
const POLLS_PER_TIMEOUT = 1000;
/** One tick of the instance's clock, in milliseconds. */
const TICK = 1e-4;

/** Runs the actions of an ERST, an EINJ or a trigger table. The entries must have no faults. */
export class ActionInterpreter {
  /** How long the firmware may stay busy, in milliseconds. */
  timeout: number;
  readonly #acpi: Acpi;
  readonly #protocol: Protocol;
  readonly #actions = new Map<number, ActionEntry[]>();
  readonly #registers = new MappedRegisters();
  #state = freshState();
  #steps = 0;
  #closed = false;

  private constructor(acpi: Acpi, protocol: Protocol, entries: readonly ActionEntry[], timeout: number) {
    this.#acpi = acpi;
    this.#protocol = protocol;
    this.timeout = timeout;
    for (const entry of entries) append(this.#actions, entry.action, entry);
  }

  /** Gives an interpreter whose registers are mapped. */
  static *open(
    acpi: Acpi,
    protocol: Protocol,
    entries: readonly ActionEntry[],
    timeout: number,
  ): Steps<ActionInterpreter> {
    const actions = new ActionInterpreter(acpi, protocol, entries, timeout);
    yield* actions.#registers.open(acpi, entries);
    return actions;
  }

  /** Starts an operation. Variables keep their values between its actions, but not between operations. */
  begin(): void {
    if (this.#closed) throw new AmlError('AE_NOT_EXIST', `the ${this.#protocol.signature} has been closed`);
    this.#state = freshState();
  }

  /** Runs an action, and gives its output. */
  *run(action: number, input?: bigint): Steps<bigint> {
    if (input !== undefined) this.#state.value = input;
    this.#steps = 0;
    return yield* this.#runEntries(action);
  }

  *runOptional(action: number): Steps<bigint | undefined> {
    return this.#actions.has(action) ? yield* this.run(action) : undefined;
  }

  /** Repeats an action until its output has none of the `busy` bits. */
  *poll(action: number, busy: bigint): Steps<void> {
    const deadline = this.#acpi.now() + this.timeout;
    this.#steps = 0;
    for (;;) {
      const askedAt = this.#acpi.now();
      if (((yield* this.#runEntries(action)) & busy) === 0n) return;
      this.#checkDeadline(action, askedAt, deadline);
      this.#wait(this.timeout / POLLS_PER_TIMEOUT);
    }
  }

  close(): void {
    this.#closed = true;
    this.#registers.close();
  }

  *#runEntries(action: number): Steps<bigint> {
    const program = this.#actions.get(action);
    if (!program) throw new AmlError('AE_NOT_FOUND', `${this.#label(action)} is missing`);
    let next = 0;
    for (let entry = program[next]; entry; entry = program[next]) {
      this.#spend(entry, 1);
      next = (yield* this.#execute(entry, next)) ?? next + 1;
    }
    return this.#state.value;
  }

  /**
   * Runs one instruction, and gives the index of the next entry if it jumps. What the specification calls
   * "Value" is `entry.value`, not `state.value`.
   */
  *#execute(entry: ActionEntry, index: number): Steps<number | undefined> {
    const state = this.#state;
    const read = () => this.#registers.read(entry);
    const write = (value: bigint) => this.#registers.write(entry, value);
    switch (entry.instruction) {
      case Instruction.ReadRegister:
        state.value = yield* read();
        break;
      case Instruction.ReadRegisterValue:
        state.value = (yield* read()) === entry.value ? 1n : 0n;
        break;
      case Instruction.WriteRegister:
        yield* write(state.value);
        break;
      case Instruction.WriteRegisterValue:
        state.value = entry.value;
        yield* write(state.value);
        break;
      case Instruction.Noop:
        break;
      case Instruction.LoadVar1:
        state.var1 = yield* read();
        break;
      case Instruction.LoadVar2:
        state.var2 = yield* read();
        break;
      case Instruction.StoreVar1:
        yield* write(state.var1);
        break;
      case Instruction.Add:
        state.var1 = wrap(state.var1 + state.var2);
        break;
      case Instruction.Subtract:
        state.var1 = wrap(state.var1 - state.var2);
        break;
      case Instruction.AddValue:
        yield* write(wrap((yield* read()) + entry.value));
        break;
      case Instruction.SubtractValue:
        yield* write(wrap((yield* read()) - entry.value));
        break;
      case Instruction.Stall:
        this.#stall(entry.value);
        break;
      case Instruction.StallWhileTrue:
        yield* this.#stallWhileTrue(entry);
        break;
      case Instruction.SkipNextIfTrue:
        return (yield* read()) === entry.value ? index + 2 : undefined;
      case Instruction.Goto:
        return Number(entry.value);
      case Instruction.SetSourceBase:
        state.source = yield* read();
        break;
      case Instruction.SetDestinationBase:
        state.destination = yield* read();
        break;
      case Instruction.MoveData:
        yield* this.#move(entry, yield* read());
        break;
      default:
        throw new AmlError(
          'AE_BAD_DATA',
          `${this.#label(entry.action)} has instruction ${hex(entry.instruction)}`,
        );
    }
    return undefined;
  }

  *#stallWhileTrue(entry: ActionEntry): Steps<void> {
    const deadline = this.#acpi.now() + this.timeout;
    for (;;) {
      const askedAt = this.#acpi.now();
      if ((yield* this.#registers.read(entry)) !== entry.value) return;
      this.#checkDeadline(entry.action, askedAt, deadline);
      this.#spend(entry, 1);
      // Each round waits at least 1 microsecond, or virtual time would never reach the deadline.
      this.#stall(this.#state.var1 || 1n);
    }
  }

  *#move(entry: ActionEntry, offset: bigint): Steps<void> {
    const { source, destination, var2 } = this.#state;
    if (source === 0n || destination === 0n)
      throw new AmlError(
        'AE_BAD_ADDRESS',
        `${this.#label(entry.action)} moves data with a base address of 0`,
      );
    this.#spend(entry, Number(var2 / BYTES_PER_STEP));
    const length = Number(var2);
    if (length === 0) return;
    const at = (base: bigint) => ({ address: wrap(base + offset), length });
    const bytes = yield* withMemory(this.#acpi, at(source), (memory) => memory.readBytes(0, length));
    yield* withMemory(this.#acpi, at(destination), (memory) => memory.writeBytes(0, bytes));
  }

  #stall(microseconds: bigint): void {
    this.#wait(Number(microseconds < MAX_STALL ? microseconds : MAX_STALL) / 1000);
  }

  #wait(milliseconds: number): void {
    const until = this.#acpi.now() + milliseconds - TICK;
    // Virtual time advances at once, but a real clock must be polled until the time has passed.
    do this.#acpi.advance(milliseconds);
    while (this.#acpi.now() < until);
  }

  /** What counts is when the firmware was asked, since a slow bus may take longer than the whole timeout. */
  #checkDeadline(action: number, askedAt: number, deadline: number): void {
    if (askedAt <= deadline) return;
    throw new AmlError(
      'AE_TIME',
      `the firmware is still busy after ${this.timeout} ms, in ${this.#label(action)}`,
    );
  }

  #spend({ action }: ActionEntry, steps: number): void {
    this.#steps += steps;
    if (this.#steps > STEP_BUDGET)
      throw new AmlError('AE_LIMIT', `${this.#label(action)} does not end within ${STEP_BUDGET} steps`);
  }

  #label(action: number): string {
    return `${this.#protocol.signature} ${actionLabel(this.#protocol, action)}`;
  }
}

function freshState() {
  return { value: 0n, var1: 0n, var2: 0n, source: 0n, destination: 0n };
}

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

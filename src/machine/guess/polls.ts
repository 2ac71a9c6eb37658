import { intToBytes } from '../../core/bytes.js';
import { siteKey, type CallSite } from '../../core/error.js';
import { isInt } from '../../core/integer.js';
import { TICKS_PER_MILLISECOND } from '../../hardware/clock.js';
import { LAST_VALUE } from '../../interpreter/code/operand.js';
import type { Execution } from '../../interpreter/execution.js';
import type { Frame } from '../../interpreter/frame.js';
import type { LoopWatcher } from '../../interpreter/host.js';
import { FieldBits } from '../field-bits.js';
import type { Kernel } from '../kernel/kernel.js';
import { MAX_SETTING_BITS } from '../faults/unknowns.js';
import type { FieldUnit } from '../../namespace/objects.js';
import type { Presets } from '../instruments/presets.js';
import { assignments, candidatesFor, type Assignment } from './candidates.js';
import type { Guess, Guesses } from './guesses.js';

/** A loop runs undisturbed for this long, so that most of those with a retry count of their own end by it. */
const UNDISTURBED_TIME = 100 * TICKS_PER_MILLISECOND;
/** A loop is stuck once its registers have read the same in this many rounds. */
const STUCK_ROUNDS = 4;
/** The answers that are tried in one run of a loop, one in each round. */
const MAX_ANSWERS = 1024;
const MAX_REGISTERS = 8;
/** An answer takes this long, so that an endless loop around an answered one soon reaches its time limit. */
const ANSWER_TIME = TICKS_PER_MILLISECOND;

interface PollReading {
  readonly field: FieldUnit;
  readonly bits: FieldBits;
  readonly value: bigint;
  /** The clock's steps at the time of the read. */
  readonly at: number;
}

/** The latest reading of each field in one execution, by path, and the answers that its loops were last given. */
interface PollLog {
  readonly readings: Map<string, PollReading>;
  readonly answers: Map<string, readonly Guess[]>;
  /** A loop within another is entered thousands of times, so it is analysed only once. */
  readonly exits: Map<string, ExitInputs>;
}

/** What decides whether a loop ends: the paths of fields, and the constants that they meet. */
interface ExitInputs {
  readonly paths: readonly string[];
  readonly constants: readonly bigint[];
}

/** One run of a `While`. */
interface PolledLoop {
  readonly frame: Frame;
  readonly site: CallSite;
  /** The site as text, which is its key in a `PollLog`. */
  readonly place: string;
  readonly deadline: number;
  roundStart: number;
  /** The registers that it reads, with their values, and for how many rounds they have been so. */
  state: string;
  repeats: number;
  search?: {
    readonly registers: readonly PollReading[];
    readonly answers: Iterator<Assignment, void>;
    left: number;
  };
}

/**
 * Simulates the device that a stuck loop waits for. After each round it stores another value in the registers that the
 * loop's exits depend on. If no value ends the loop, the old values are restored and the loop times out.
 */
export class PollGuesser implements LoopWatcher {
  /** The loops, by frame depth and then by offset. A map for each frame would cost more garbage collection. */
  private readonly loops = new WeakMap<Execution, Map<number, PolledLoop>[]>();
  private readonly logs = new WeakMap<Execution, PollLog>();

  constructor(
    private readonly kernel: Kernel,
    private readonly presets: Presets,
    private readonly guesses: Guesses,
  ) {}

  begin(frame: Frame, deadline: number): number {
    const { clock } = this.kernel;
    const { site, execution } = frame;
    const place = siteKey(site);
    // A loop that needed an answer before gets one at once, or the loops around it would run out of time.
    const isKnown =
      this.logs.get(execution)?.answers.has(place) === true ||
      this.guesses.find(undefined, site) !== undefined;
    if (isKnown) this.logOf(execution);
    const loops = this.loops.get(execution) ?? [];
    this.loops.set(execution, loops);
    (loops[execution.depth] ??= new Map()).set(site.offset, {
      frame,
      site,
      place,
      deadline,
      roundStart: clock.steps,
      state: '',
      repeats: isKnown ? STUCK_ROUNDS : 0,
    });
    return isKnown ? 0 : clock.now() + Math.min(UNDISTURBED_TIME, (deadline - clock.now()) / 2);
  }

  repeat(frame: Frame): number | undefined {
    const { clock } = this.kernel;
    const loop = this.loops
      .get(frame.execution)
      ?.[frame.execution.depth]?.get(frame.current.statement.offset);
    if (loop?.frame !== frame) return undefined;
    const log = this.logOf(frame.execution);
    if (!loop.search) this.observe(frame, loop, log);
    const mayGoOn = !clock.real || clock.now() <= loop.deadline;
    return this.answer(loop, log, mayGoOn) ? Infinity : loop.deadline;
  }

  /** Starts a search once the registers have stopped changing. */
  private observe(frame: Frame, loop: PolledLoop, log: PollLog): void {
    const exits = log.exits.get(loop.place) ?? this.exitInputsAt(loop.site);
    log.exits.set(loop.place, exits);
    if (exits.paths.length === 0) return;
    const registers = exits.paths
      .map((path) => log.readings.get(path))
      .filter((reading) => reading !== undefined)
      .filter(({ at }) => at >= loop.roundStart)
      .slice(0, MAX_REGISTERS);
    loop.roundStart = this.kernel.clock.steps;
    const state = registers.map(({ field, value }) => `${field.node.path}=${value}`).join();
    loop.repeats = state === loop.state || loop.state === '' ? loop.repeats + 1 : 0;
    loop.state = state;
    if (registers.length === 0 || loop.repeats < STUCK_ROUNDS) return;

    const earlier = registers.map(({ field: { node }, value }) => {
      const guess =
        log.answers.get(loop.place)?.find(({ path }) => path === node.path) ??
        this.guesses.find(node.path, loop.site);
      return guess?.value === value ? undefined : guess?.value;
    });
    const answers = answersFor(registers, earlier, [...exits.constants, ...integerVariables(frame)]);
    loop.search = { registers, answers, left: MAX_ANSWERS };
  }

  private exitInputsAt(site: CallSite): ExitInputs {
    const { program, finder } = this.kernel.programs.get();
    const statement = program.statementAt(site);
    const inputs = (statement ? finder.exitsOf(statement) : []).map((test) => finder.inputsOf(test));
    return {
      paths: [...new Set(inputs.flatMap(({ fields }) => Array.from(fields, ({ path }) => path)))],
      constants: inputs.flatMap(({ constants }) => [...constants]),
    };
  }

  /** Stores the next answer. Gives false when there is none. */
  private answer({ site, place, search }: PolledLoop, log: PollLog, mayGoOn: boolean): boolean {
    if (!search || search.left < 0) return false;
    const next = mayGoOn && search.left > 0 ? search.answers.next().value : undefined;
    search.left = next ? search.left - 1 : -1;
    const store = ({ bits }: PollReading, value: bigint) => bits.write(intToBytes(value, 8), false);
    for (const register of search.registers) store(register, register.value);
    const guesses = (next ?? []).flatMap(([index, value]): Guess[] => {
      const register = search.registers[index];
      if (register) store(register, value);
      return register ? [{ kind: 'poll', path: register.field.node.path, value, site }] : [];
    });
    if (next) this.kernel.clock.skip(ANSWER_TIME);
    if (next) log.answers.set(place, guesses);
    else log.answers.delete(place);
    return next !== undefined;
  }

  private logOf(execution: Execution): PollLog {
    const known = this.logs.get(execution);
    if (known) return known;
    const log: PollLog = { readings: new Map(), answers: new Map(), exits: new Map() };
    this.logs.set(execution, log);
    execution.listener = {
      read: (field, value) => {
        const earlier = log.readings.get(field.node.path);
        const bits = earlier?.field === field ? earlier.bits : this.answerableBits(field);
        if (bits)
          log.readings.set(field.node.path, {
            field,
            bits,
            value: BigInt(value),
            at: this.kernel.clock.steps,
          });
      },
      end: () => {
        for (const guess of [...log.answers.values()].flat()) this.guesses.add(guess);
      },
    };
    return log;
  }

  /** A saved image of memory holds only one moment, so a device may change that. It may not change a preset. */
  private answerableBits(field: FieldUnit): FieldBits | undefined {
    if (field.override || field.bitLength > MAX_SETTING_BITS || !this.kernel.unknowns.isSimulated(field))
      return undefined;
    const bits = FieldBits.of(this.kernel.hardware, field);
    return bits && !this.presets.covers(bits) ? bits : undefined;
  }
}

/** Each register's earlier answer comes first. It mostly serves again, so the others are listed only if it fails. */
function* answersFor(
  registers: readonly PollReading[],
  earlier: readonly (bigint | undefined)[],
  constants: readonly bigint[],
): Generator<Assignment, void> {
  const [likeliest] = earlier;
  if (likeliest !== undefined) yield [[0, likeliest]];
  const all = assignments(
    registers.map(({ bits, value }, index) => {
      const [first, others] = [earlier[index], candidatesFor(bits.length, constants, value)];
      return first === undefined ? others : [...new Set([first, ...others])];
    }),
  );
  if (likeliest !== undefined) all.next();
  yield* all;
}

/** A helper method often gets the mask and the value to wait for as arguments. */
function integerVariables({ registers }: Frame): bigint[] {
  return registers.slice(0, LAST_VALUE).filter(isInt).map(BigInt);
}

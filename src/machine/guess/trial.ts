import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import { toSegment } from '../../core/name.js';
import { ancestry } from '../../core/paths.js';
import type { Node } from '../../namespace/node.js';
import type { FaultCause } from '../faults/causes.js';
import { MAX_SETTING_BITS } from '../faults/unknowns.js';
import { FieldBits, regionOf } from '../field-bits.js';
import type { Instance } from '../instance.js';
import type { Kernel } from '../kernel/kernel.js';
import { MAX_TRIAL_STEPS } from '../search/runner.js';
import type { SearchRun } from '../search/trail.js';
import { Trial } from '../search/trial.js';
import type { Guess } from './guesses.js';

/** Values for settings, by path. */
export type GuessedSettings = ReadonlyMap<string, Guess>;

/** The hardware is copied afterwards, with the known state in it. */
const COPY_OPTIONS = { maxSteps: MAX_TRIAL_STEPS, firmwareOnly: true, state: undefined };

/** A load of the tables on a copy of the machine, which none of the host's handlers and listeners sees. */
export class TrialLoad {
  /** The cause of each fault of the load. */
  readonly faults: readonly FaultCause[];
  private readonly real: Kernel;
  private readonly kernel: Kernel;

  constructor(
    private readonly original: Instance,
    readonly settings: GuessedSettings,
  ) {
    const real = (this.real = original.kernel);
    const copy = original.copy({ ...COPY_OPTIONS, guessed: [...settings.values()] });
    const { diagnostics } = (this.kernel = this.prepare(copy));
    this.kernel.run('a trial', copy.load());
    // The host's mocks are not in the copy, so what they supply is missing only there.
    this.faults = diagnostics.list
      .filter(({ callChain, path }) => callChain.length > 0 && !(path && real.nodeAt(path)))
      .flatMap((diagnostic) => diagnostics.causes.get(diagnostic) ?? []);
  }

  get steps(): number {
    return this.kernel.clock.steps;
  }

  /** Repeats the load and follows its values. That is slower, and only needed where a fault is to be mended. */
  follow(): SearchRun {
    const trial = new Trial(this.original, { ...COPY_OPTIONS, guessed: [] });
    this.prepare(trial.copy);
    const choices = new Map(Array.from(this.settings, ([path, { value }]) => [path, value]));
    trial.proceed(choices);
    trial.load();
    trial.proceed(choices);
    return trial.call([], choices);
  }

  private prepare({ kernel }: Instance): Kernel {
    kernel.interpreter.meter.shareBootBudget(this.real.interpreter.meter);
    kernel.hardware.copyFrom(this.real.hardware);
    return kernel;
  }

  /** Gives the width and value of a field that a guess may be made for. */
  setting(name: NameEntry): { bitLength: number; value: bigint | undefined } | undefined {
    const { unknowns, hardware, programs } = this.kernel;
    // No table is loaded in the real machine yet, so an object there is a mock.
    if (this.real.nodeAt(name.path) || !unknowns.has(name, programs.get().program)) return undefined;
    const field = unknowns.fieldAt(name.path);
    if (!field) return { bitLength: declaredWidth(name, programs.get().program), value: undefined };
    const { node, space } = regionOf(field);
    const scope = nearestNode(this.real, node.path);
    const isFree =
      scope && this.real.dispatch.providerFor(scope, space)?.simulated && field.bitLength <= MAX_SETTING_BITS;
    if (!isFree || (FieldBits.of(hardware, field)?.supplied() ?? 'none') !== 'none') return undefined;
    return { bitLength: field.bitLength, value: unknowns.peek(name.path) };
  }
}

/** A method's own field does not exist between its calls, so its width comes from its declaration. */
function declaredWidth(unit: NameEntry, program: Program): number {
  const elements = program.declarationsOf(unit).flatMap(({ root }) => root.fields);
  const own = elements.find((element) => element.kind === 'bits' && element.name === toSegment(unit.name));
  return own?.kind === 'bits' ? Math.min(own.bits, MAX_SETTING_BITS) : 0;
}

/** Finds the node at the path, or else the closest scope above it that exists. */
function nearestNode(kernel: Kernel, path: string): Node | undefined {
  return ancestry(path)
    .map((scope) => kernel.nodeAt(scope))
    .find(Boolean);
}

import { isBytes } from '../../core/arguments.js';
import { compareBytes } from '../../core/bytes.js';
import { canonicalPath } from '../../core/name.js';
import { AmlError } from '../../core/error.js';
import { isFault } from '../../core/steps.js';
import type { AmlArgument } from '../../interpreter/values/host-values.js';
import { AmlBuffer, AmlPackage, AmlString, isData, isReference } from '../../namespace/data.js';
import { Method } from '../../namespace/objects.js';
import type { Instance } from '../instance.js';
import { Snapshot } from '../instruments/snapshots.js';
import type { CopyOptions } from '../options.js';
import { chooseArgument } from './arguments.js';
import { ValueFollower } from './follower.js';
import { SearchInputs } from './inputs.js';
import { same } from './operators.js';
import { Places, type Sample } from './places.js';
import type { MadeCall, SearchCall } from './question.js';
import { Shadows } from './shadows.js';
import { all, formula, fromInput, isSymbolic, type Choices, type Tracked } from './symbolic.js';
import { SearchRun, Trail } from './trail.js';

/** A point in a boot, to which the machine can go back. */
export interface Stage {
  readonly snapshot: Snapshot;
  readonly settings: Choices;
  readonly trails: readonly Trail[];
  readonly places: Places;
}

/** A copy of the machine, on which the search runs code. */
export class Trial {
  readonly copy: Instance;
  private readonly follower: ValueFollower;
  private trails: readonly Trail[] = [];
  private settings: Choices = new Map();

  /** A replay follows no values. It only hears which statements run. */
  constructor(
    private readonly original: Instance,
    options: CopyOptions,
    private readonly isReplay = false,
  ) {
    const { kernel } = (this.copy = original.copy(options));
    const places = new Places(
      new Shadows(),
      new SearchInputs(original, this.copy),
      new Trail(),
      this.settings,
    );
    const follower = (this.follower = new ValueFollower(places));
    const mark = (...args: Parameters<Trail['mark']>) => follower.places.trail.mark(...args);
    const ignore = () => undefined;
    const marker = { statement: mark, branch: mark, enter: ignore, leave: ignore, hostCall: ignore };
    if (!isReplay) kernel.interpreter.follower = follower;
    kernel.interpreter.watch(isReplay ? marker : follower, true);
    kernel.diagnostics.listeners.add((diagnostic) => follower.places.trail.faults.push(diagnostic));
  }

  get steps(): number {
    return this.copy.kernel.clock.steps;
  }

  /** Starts the next part of the run, with these values for the fields and names that no code has used so far. */
  proceed(settings: Choices, earlier = this.follower.places): Trail {
    const trail = new Trail();
    const inputs = new SearchInputs(this.original, this.copy, earlier.inputs);
    this.follower.places = new Places(new Shadows(earlier.shadows), inputs, trail, settings);
    if (!this.isReplay)
      this.copy.presets.assume(
        settings,
        [...settings.keys()].filter((path) => !this.settings.has(path)),
      );
    this.settings = settings;
    this.trails = [...this.trails, trail];
    return trail;
  }

  load(): void {
    this.tolerate(() => this.copy.kernel.run('a trial', this.copy.load()));
  }

  initialize(): void {
    this.tolerate(() => {
      const applyRest = this.copy.applyEarly([]);
      this.copy.kernel.run('a trial', this.copy.initialize());
      applyRest();
    });
  }

  save(): Stage {
    const { kernel, mocks, replacements, guesses } = this.copy;
    const { settings, trails, follower } = this;
    return {
      snapshot: new Snapshot(kernel, mocks, replacements, guesses),
      settings,
      trails,
      places: follower.places,
    };
  }

  /** Goes back to the stage, if a boot with these settings would have come there in the same way. */
  resume(stage: Stage, settings: Choices): boolean {
    const { kernel } = this.copy;
    if ([...stage.settings].some(([path, value]) => settings.get(path) !== value)) return false;
    Snapshot.restore(stage.snapshot, kernel);
    const isUntouched = (path: string) => {
      const node = kernel.nodeAt(path);
      return node ? stage.places.inputs.isUntouched(node) : !stage.places.inputs.wasTemporary(path);
    };
    if (![...settings.keys()].every((path) => stage.settings.has(path) || isUntouched(path))) return false;
    this.settings = stage.settings;
    this.trails = stage.trails;
    this.proceed(settings, stage.places);
    return true;
  }

  /** Makes the calls, as the part of the run that has just been started. */
  call(calls: readonly SearchCall[], choices: Choices): SearchRun {
    const { places } = this.follower;
    const run = new SearchRun(choices, this.trails.slice(0, -1), places.trail);
    places.notesNames = true;
    run.isComplete = calls.every((call, index) => {
      const { path, expects } = call;
      const site = { path, table: '', offset: index };
      const decide = (kind: 'case' | 'goal', test: Tracked, holds: boolean) => {
        if (isSymbolic(test)) run.own.decisions.push({ kind, test, holds, site });
        return holds;
      };
      const value = choices.get(`${index}`) ?? 0n;
      if (
        call.optional &&
        !decide('case', fromInput({ key: `${index}`, kind: 'argument', bits: 1, value }), value === 1n)
      )
        return true;
      const node = this.copy.kernel.nodeAt(path);
      if (!node || expects === 'exists') run.own.names.set(path, true);
      if (expects === 'exists') return node !== undefined;
      if (!node && expects && 'statusBits' in expects) return true;
      const [made, result] = this.evaluate(call, index, choices);
      run.calls.push(made);
      if (made.error) run.own.faults.push(made.error);
      if (!expects || made.error) return !expects;
      if ('value' in expects)
        return decide('goal', this.matches(result, expects.value), isEqual(made.result, expects.value));
      const status = typeof made.result === 'bigint' ? made.result : 0n;
      const test = isSymbolic(result.tracked) ? formula('and', 64, result.tracked, expects.statusBits) : 0n;
      return decide('goal', test, (status & expects.statusBits) !== 0n);
    });
    run.hasGuessed = this.copy.guesses.list.length > 0;
    return run;
  }

  private evaluate(call: SearchCall, index: number, choices: Choices): [MadeCall, Sample] {
    const { follower } = this;
    const { kernel } = this.copy;
    const { places } = follower;
    const chosen = (call.args ?? []).map((argument, i) => chooseArgument(`${index}/${i}`, argument, choices));
    const args = chosen.map(({ value }) => value);
    try {
      const node = kernel.resolve(call.path);
      const isMethod = node.object instanceof Method;
      if (isMethod) places.use(node);
      follower.arguments = chosen;
      const result = kernel.run(node.path, kernel.interpreter.evaluate(node, args));
      const integer = typeof result === 'bigint' ? result : undefined;
      const { value } = follower.returned;
      if (!isMethod)
        return [{ call, index, args, result }, places.readNode(undefined, node, integer ?? node.object)];
      return [
        { call, index, args, result },
        isReference(value) ? places.read(undefined, value, integer) : follower.returned,
      ];
    } catch (error) {
      if (!isFault(error)) throw error;
      if (error.code === 'AE_LIMIT') places.trail.doubt ??= 'lost';
      if (error.path !== undefined) places.trail.names.set(error.path, true);
      return [{ call, index, args, error }, { value: undefined }];
    } finally {
      follower.arguments = [];
    }
  }

  private matches(given: Sample, wanted: AmlArgument | null): Tracked {
    const { places } = this.follower;
    const { value } = given;
    if (typeof wanted === 'string') return same(places, { value: new AmlString(wanted) }, given) ?? 0n;
    if (isBytes(wanted)) return same(places, { value: new AmlBuffer(wanted) }, given) ?? 0n;
    if (typeof wanted !== 'object')
      return same(places, given, { value: wanted, tracked: BigInt(wanted) }) ?? 0n;
    if (!Array.isArray(wanted)) return 1n;
    if (!(value instanceof AmlPackage) || value.elements.length !== wanted.length) return 0n;
    return all(
      value.elements.map((element, index) =>
        isData(element)
          ? this.matches(places.sample(value, index, element), wanted[index] as AmlArgument | null)
          : 1n,
      ),
    );
  }

  /** Some settings make the boot fail, and that must not end the search. */
  private tolerate(boot: () => void): void {
    try {
      boot();
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      this.original.kernel.interpreter.meter.check();
      this.follower.places.trail.doubt = 'lost';
    }
  }
}

function isEqual(given: unknown, wanted: AmlArgument | null | undefined): boolean {
  if (typeof wanted === 'number') return given === BigInt(wanted);
  if (typeof wanted !== 'object' || !wanted || typeof given !== 'object' || !given) return given === wanted;
  if ('path' in wanted) return 'path' in given && given.path === canonicalPath(wanted.path);
  if (isBytes(wanted)) return isBytes(given) && compareBytes(given, wanted) === 0;
  return (
    Array.isArray(given) &&
    given.length === wanted.length &&
    wanted.every((item, i) => isEqual(given[i], item))
  );
}

import type { Condition } from '../../analysis/conditions.js';
import type { NameEntry } from '../../analysis/names.js';
import type { Program } from '../../analysis/program.js';
import type { Statement } from '../../analysis/statements.js';
import { AmlError } from '../../core/error.js';
import { toSegment } from '../../core/name.js';
import { ancestry } from '../../core/paths.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { FaultCause } from '../faults/causes.js';
import { FieldBits, regionOf } from '../field-bits.js';
import type { Kernel } from '../kernel/kernel.js';
import { MAX_SETTING_BITS } from '../faults/unknowns.js';
import { Node } from '../../namespace/node.js';
import { Method } from '../../namespace/objects.js';
import { OPCODES } from '../../parser/opcodes.js';
import type { Presets } from '../instruments/presets.js';
import type { CopyOptions } from '../options.js';
import type { Guess } from './guesses.js';

export type Copier = (options: CopyOptions) => { readonly kernel: Kernel; readonly presets: Presets };

/** Values for settings, by path. */
export type GuessedSettings = ReadonlyMap<string, Guess>;

/** A trial that runs for longer than this has met a loop that a wrong value made endless. */
const MAX_STEPS = 20_000_000;

/** A load of the tables on a copy of the machine, which none of the host's handlers and listeners sees. */
export class TrialLoad {
  /** The cause of each fault of the load. */
  readonly faults: readonly FaultCause[];
  private readonly kernel: Kernel;
  private readonly presets: Presets;
  private readonly predicates = new Map<Statement, Node | undefined>();

  constructor(
    private readonly real: Kernel,
    copy: Copier,
    readonly settings: GuessedSettings,
  ) {
    // The hardware is copied below, with the known state in it.
    const { kernel, presets } = copy({ maxSteps: MAX_STEPS, firmwareOnly: true, state: undefined });
    this.kernel = kernel;
    this.presets = presets;
    kernel.interpreter.meter.shareBootBudget(real.interpreter.meter);
    kernel.hardware.copyFrom(real.hardware);
    presets.guess(settings);
    const { diagnostics, loader } = kernel;
    this.run(loader.loadAll());
    // The host's mocks are not in the copy, so what they supply is missing only there.
    this.faults = diagnostics.list
      .filter(({ callChain, path }) => callChain.length > 0 && !(path && real.nodeAt(path)))
      .flatMap((diagnostic) => diagnostics.causes.get(diagnostic) ?? []);
  }

  get steps(): number {
    return this.kernel.clock.steps;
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

  /** Runs `action` while the fields read as `changes` says. That is far cheaper than another load. */
  assuming<T>(changes: GuessedSettings, action: () => T): T {
    const fields = [...changes.values()].flatMap(({ path, value }) => {
      const field = this.kernel.unknowns.fieldAt(path);
      return field ? [{ field, value, before: field.override }] : [];
    });
    for (const { field, value } of fields)
      field.override = { source: () => value, takesWrites: false, guessed: true };
    this.presets.guess(new Map([...this.settings, ...changes]));
    try {
      return action();
    } finally {
      for (const { field, before } of fields) field.override = before;
    }
  }

  /** Evaluates the condition's predicate in the loaded namespace. One that fails is not met. */
  meets({ test, holds }: Condition): boolean {
    if (!this.predicates.has(test)) this.predicates.set(test, this.asMethod(test));
    const predicate = this.predicates.get(test);
    try {
      return (
        predicate !== undefined && (this.run(this.kernel.interpreter.evaluate(predicate)) === 0n) === holds
      );
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      this.real.interpreter.meter.check();
      return false;
    }
  }

  private run<T>(procedure: Procedure<T>): T {
    return this.kernel.run('a trial', this.kernel.interpreter.meter.duringBoot(procedure));
  }

  /** Makes a method of `Return (!predicate)`, in the predicate's own scope and outside the namespace. */
  private asMethod(test: Statement): Node | undefined {
    const scope = nearestNode(this.kernel, test.scope.path);
    if (!scope) return undefined;
    const { label, bytes: table } = this.kernel.programs.get().program.tableOf(test);
    const { offset, end } = test.root.operand(0);
    const bytes = Uint8Array.from([OPCODES.Return.code, OPCODES.LNot.code, ...table.subarray(offset, end)]);
    const node = new Node(scope.segment, undefined, scope.owner);
    node.object = new Method(scope, 0, { source: { label, bytes }, offset: 0, start: 0, end: bytes.length });
    return node;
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

import { badArgument, checkChoice, checkObject, checkRecord, isPromise } from '../core/arguments.js';
import {
  Acpi,
  AmlError,
  type AcpiOptions,
  type AmlArgument,
  type Snapshot,
  type TableSource,
} from '../index.js';
import { Supplies, type BootMock, type SupplyRequest } from '../machine/instruments/supplies.js';
import { bootWith } from '../machine/start.js';
import { isAslFile, readAslFile } from '../node/asl-source.js';
import { compileFragmentOrTable, sourceOf, type CompileOptions } from '../node/compile.js';
import { readInput } from '../node/index.js';
import type { Behaviour, Reading } from './behaviour.js';
import { Coverage } from './coverage.js';
import { CallRecorder, type Recording } from './recording.js';
import { HardwareScripts } from './scripts.js';
import type { ScriptTarget } from './target.js';

/** The path of a table, a folder, a dump or an `.asl` file; or compiled bytes. */
export type MachineInput = string | Uint8Array | TableSource;

export interface MachineOptions extends AcpiOptions {
  /** Counts the code that this machine runs, its boot included. */
  readonly coverage?: Coverage | undefined;
  /** The options for compiling `.asl` files. */
  readonly compiler?: CompileOptions | undefined;
  /** Mocks by path that are in place while the tables load, and that `reset` keeps. */
  readonly mocks?: Readonly<Record<string, BootMock>> | undefined;
  /** Throws if the boot has any diagnostic, such as a statement that was skipped. Default `false`. */
  readonly cleanBoot?: boolean | undefined;
}

/** Boots tables for a test. */
export function loadMachine(
  input: MachineInput | readonly MachineInput[],
  options: MachineOptions = {},
): TestMachine {
  checkObject('the options', options);
  const { coverage, compiler = {}, mocks = {}, cleanBoot = false, ...acpiOptions } = options;
  if (coverage !== undefined && !(coverage instanceof Coverage))
    throw badArgument('the option coverage', 'what new Coverage() gives', coverage);
  checkObject('the option compiler', compiler);
  checkRecord('the option mocks', mocks);
  checkChoice('the option cleanBoot', cleanBoot, [true, false]);
  const tables = [input].flat().flatMap((item): (Uint8Array | TableSource)[] => {
    if (typeof item !== 'string') return [item];
    return isAslFile(item)
      ? [{ data: compileFragmentOrTable(readAslFile(item), compiler).data, name: item }]
      : readInput(item, options.limits);
  });
  const sources = tables.flatMap((table) => sourceOf(bytesOf(table)) ?? []);
  if (compiler.scope !== undefined && sources.every(({ scope }) => scope === undefined))
    throw badArgument('scope', 'left out, since no input is a file that holds a fragment', compiler.scope);

  const presets = Object.keys(options.presets ?? {});
  const machine = new TestMachine(tables, acpiOptions, coverage, { sources, presets, mocks });
  const [fault] = machine.diagnostics;
  if (!cleanBoot || !fault) return machine;
  const faults = machine.diagnostics.map(({ message }) => `\n  ${message}`).join('');
  throw new AmlError(fault.code, `the boot was not clean:${faults}`, { path: fault.path });
}

/** Input that is no table passes through, for `install` to refuse. */
function bytesOf(table: Uint8Array | TableSource): Uint8Array {
  return ((table as Partial<TableSource> | null)?.data ?? table) as Uint8Array;
}

/** A booted `Acpi` that can also script hardware, record calls and reset itself. */
export class TestMachine extends Acpi {
  readonly #scripts = new HardwareScripts(this);
  readonly #savedScripts = new WeakMap<Snapshot, () => void>();
  readonly #booted: Snapshot;

  /** @internal */
  constructor(
    tables: readonly (Uint8Array | TableSource)[],
    options: AcpiOptions,
    coverage: Coverage | undefined,
    request: SupplyRequest,
  ) {
    super(options);
    coverage?.watch(this);
    this.tables.install(tables);
    const supplies = new Supplies(Acpi.partsOf(this), request);
    supplies.beforeLoad();
    bootWith(this);
    supplies.afterBoot();
    this.#booted = this.snapshot();
  }

  /** Saves the scripts too, with the place that each sequence has reached, and whether the hardware is strict. */
  override snapshot(): Snapshot {
    const snapshot = super.snapshot();
    this.#savedScripts.set(snapshot, this.#scripts.save());
    return snapshot;
  }

  override restore(snapshot: Snapshot): void {
    super.restore(snapshot);
    this.#savedScripts.get(snapshot)?.();
  }

  /** Goes back to just after the boot: no later mocks, no scripts, and the hardware not strict. */
  reset(): void {
    this.restore(this.#booted);
  }

  /**
   * Scripts a field or a register, and returns the function that removes the script. With no behaviour, the
   * target stays plain storage, but `strictHardware` allows accesses to it.
   */
  script(target: ScriptTarget, behaviour: Reading | Behaviour = {}): () => void {
    return this.#scripts.add(target, behaviour);
  }

  /** Makes an evaluation fail when it accesses hardware that no script covers. */
  strictHardware(strict = true): void {
    this.#scripts.setStrict(checkChoice('strict', strict, [true, false]));
  }

  /** Evaluates a path, or runs a function such as `() => machine.raiseGpe(3)`, and gives all that it did. */
  record(path: string, ...args: AmlArgument[]): Recording;
  record<Result>(action: () => Result): Recording<Result>;
  record(action: string | (() => unknown), ...args: AmlArgument[]): Recording<unknown> {
    const recorder = new CallRecorder(this);
    try {
      const result = typeof action === 'function' ? action() : this.evaluate(action, ...args);
      if (isPromise(result))
        throw new AmlError('AE_SUPPORT', 'the function to record returned a promise; use recordAsync');
      return recorder.finish(result);
    } catch (error) {
      return recorder.fail(error);
    }
  }

  /** Like `record`, but waits for handlers, mocks and the function. */
  recordAsync(path: string, ...args: AmlArgument[]): Promise<Recording>;
  recordAsync<Result>(action: () => Result): Promise<Recording<Awaited<Result>>>;
  async recordAsync(action: string | (() => unknown), ...args: AmlArgument[]): Promise<Recording<unknown>> {
    const recorder = new CallRecorder(this);
    try {
      return recorder.finish(
        await (typeof action === 'function' ? action() : this.evaluateAsync(action, ...args)),
      );
    } catch (error) {
      return recorder.fail(error);
    }
  }
}

import { checkObject } from '../core/arguments.js';
import { Acpi, type AcpiOptions, type AmlArgument, type Snapshot, type TableSource } from '../index.js';
import type { CompileOptions } from '../node/iasl.js';
import { readInput } from '../node/index.js';
import { compileAslFile } from './asl.js';
import type { Coverage } from './coverage.js';
import { Recorder, type Recording } from './recording.js';
import { HardwareScripts, type Behaviour, type Reading, type ScriptTarget } from './scripts.js';

/** The path of a table, a folder, a dump or an `.asl` file; or compiled bytes. */
export type MachineInput = string | Uint8Array | TableSource;

export interface MachineOptions extends AcpiOptions {
  /** Counts the code that this machine runs, its boot included. */
  readonly coverage?: Coverage | undefined;
  /** For `.asl` files. */
  readonly compiler?: CompileOptions;
}

/** Boots tables for a test. */
export function loadMachine(
  input: MachineInput | readonly MachineInput[],
  options: MachineOptions = {},
): TestMachine {
  checkObject('the options', options);
  const { coverage, compiler, ...acpiOptions } = options;
  const tables = [input].flat().flatMap((item): (Uint8Array | TableSource)[] => {
    if (typeof item !== 'string') return [item];
    return /\.[ad]sl$/i.test(item)
      ? [{ data: compileAslFile(item, compiler), name: item }]
      : readInput(item, options.limits);
  });
  return new TestMachine(tables, acpiOptions, coverage);
}

/** A booted `Acpi`, with what tests need beside. */
export class TestMachine extends Acpi {
  readonly #scripts = new HardwareScripts(this);
  readonly #booted: Snapshot;

  /** @internal */
  constructor(
    tables: readonly (Uint8Array | TableSource)[],
    options: AcpiOptions,
    coverage: Coverage | undefined,
  ) {
    super(options);
    coverage?.watch(this);
    this.tables.install(tables);
    this.loadTables();
    this.initialize();
    this.#booted = this.snapshot();
  }

  /** Goes back to just after the boot: no mocks, no scripts, and the hardware not strict. */
  reset(): void {
    this.restore(this.#booted);
    this.#scripts.clear();
  }

  /** Scripts a field or a register. With no behaviour it only counts as provided for. Returns its undoing. */
  script(target: ScriptTarget, behaviour: Reading | Behaviour = {}): () => void {
    return this.#scripts.add(target, behaviour);
  }

  /** Makes each access that no script provides for fail its evaluation. */
  strictHardware(strict = true): void {
    this.#scripts.strict = strict;
    this.#scripts.listen();
  }

  /** Evaluates a path, or runs a function such as `() => machine.raiseGpe(0x17)`, and tells all that happened. */
  record(action: string | (() => unknown), ...args: AmlArgument[]): Recording {
    const recorder = new Recorder(this);
    try {
      if (typeof action !== 'function') return recorder.finish(this.evaluate(action, ...args));
      action();
      return recorder.finish(undefined);
    } catch (error) {
      return recorder.fail(error);
    }
  }

  async recordAsync(action: string | (() => unknown), ...args: AmlArgument[]): Promise<Recording> {
    const recorder = new Recorder(this);
    try {
      if (typeof action !== 'function') return recorder.finish(await this.evaluateAsync(action, ...args));
      await action();
      return recorder.finish(undefined);
    } catch (error) {
      return recorder.fail(error);
    }
  }
}

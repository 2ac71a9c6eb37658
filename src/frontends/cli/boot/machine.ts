import { copyMachine } from '../../../machine/copy.js';
import { bootWith, bootWithAsync, type BootChange } from '../../../machine/start.js';
import { getFollowingAlias } from '../../../machine/views/aliases.js';
import { parseName } from '../../../core/name.js';
import { runSteps, step, type Steps } from '../../../core/steps.js';
import { printable } from '../../../core/text.js';
import { Acpi, AmlError } from '../../../index.js';
import { sampleMachine } from '../../../node/index.js';
import { printAssumptionsAndFatals, printEvents, printWarnings } from '../../text/events.js';
import { printWarning, toStandardError, WARNINGS_SHOWN, type Output } from '../../text/output.js';
import { printTrace } from '../../text/trace.js';
import { Changes } from './changes.js';
import type { MachineFlags } from './flags.js';
import { engineOptions } from './engine-options.js';
import { runQueries } from './query.js';
import { readFiles, readTable } from './files.js';

export interface BootedMachine {
  readonly acpi: Acpi;
  readonly changes: Changes;
}

interface BootOptions extends MachineFlags {
  /** Leaves out the boot's `Debug` and `Notify`, unless `--verbose` or `--trace-boot` asks for them. */
  readonly quiet?: boolean;
}

/** Decides how far the boot goes. `boot` loads the tables and initialises the devices. */
type Start = (acpi: Acpi, boot: () => void, stopWarnings: () => void) => void;

/** Boots for a command whose output may be redirected, so that nothing of the boot goes into it. */
export function bootQuietly(files: readonly string[], flags: MachineFlags, out: Output, start?: Start): Acpi {
  return startMachine(files, { ...flags, quiet: true }, toStandardError(out), start).acpi;
}

/** Whether a flag shows the boot, or is applied or checked only by one. A command may otherwise cut it short. */
export function needsWholeBoot(flags: MachineFlags): boolean {
  const { verbose, traceBoot, traceMethod, preset, mock, script, replace, query } = flags;
  return [verbose, traceBoot, traceMethod, preset, mock, script, replace, query].some(Boolean);
}

/** Boots the files. From then on, diagnostics, `Debug`, `Notify` and traces are printed as they happen. */
export function startMachine(...args: Parameters<typeof startingMachine>): BootedMachine {
  return runSteps(startingMachine(...args));
}

/** Run asynchronously, these steps make the whole boot, and a signal can stop it. */
export function* startingMachine(
  files: readonly string[],
  options: BootOptions,
  out: Output,
  start: Start = (_, boot) => boot(),
): Steps<BootedMachine> {
  const input = readFiles(inputPaths(files, options), options, out);
  const trace = { method: options.traceMethod, once: options.traceOnce, statements: options.traceStatements };
  const acpi = new Acpi(engineOptions(options, out));
  if (options.traceBoot) printTrace(out, acpi, trace);
  const changes = new Changes(acpi, options, out);
  const quiet = options.quiet && !options.verbose && !options.traceBoot;
  printAssumptionsAndFatals(acpi, out);
  if (!quiet) printEvents(acpi, out);

  // The listing was read as the machine was made, before anything listened.
  if (options.lspci) for (const { message } of acpi.diagnostics) printWarning(out, message);
  const warnings = printWarnings(acpi, out, options.verbose ? Infinity : WARNINGS_SHOWN);
  try {
    acpi.tables.install(input);
    replaceCode({ acpi, changes }, options, out);
    yield* step(
      () => start(acpi, () => bootWith(acpi, bootChanges(changes, options)), warnings.stop),
      (signal) => bootAsync({ acpi, changes }, options, signal),
    );
  } finally {
    warnings.lift();
  }

  if (quiet) printEvents(acpi, out);
  if (trace.method !== undefined) warnUnlessMethod(acpi, out, trace.method);
  const traces = options.trace ?? Object.values(trace).some((value) => value !== undefined);
  if (traces && !options.traceBoot) printTrace(out, acpi, trace);
  runQueries(acpi, out, options.query ?? []);
  return { acpi, changes };
}

/**
 * Applies `--replace` before any AML runs. A method compiles against the machine's names, which only a boot
 * reveals, so a silent copy of the machine boots first.
 */
function replaceCode({ acpi, changes }: BootedMachine, options: MachineFlags, out: Output): void {
  const all = options.replace ?? [];
  const methods = all.filter(({ target }) => !acpi.tables.find(target));
  for (const change of all) {
    const table = acpi.tables.find(change.target);
    if (!table) continue;
    const bytes = readTable(change.given, options, out);
    acpi.tables.invalidate(table);
    acpi.tables.override(table, bytes);
    changes.note({ ...change, target: table.label });
  }
  if (methods.length === 0) return;
  const copy = copyMachine(acpi, { ownAnalysis: true });
  bootWith(copy);
  for (const change of methods) {
    if (!parseName(change.target.toUpperCase()) || !copy.namespace.has(change.target))
      throw new AmlError(
        'AE_NOT_FOUND',
        `there is no method or table ${printable(change.target)} to replace`,
      );
    changes.apply(change, copy);
  }
}

export function bootAsync(
  { acpi, changes }: BootedMachine,
  options: MachineFlags,
  signal?: AbortSignal,
): Promise<void> {
  return bootWithAsync(acpi, bootChanges(changes, options), signal);
}

function bootChanges(changes: Changes, { mock = [], script = [] }: MachineFlags): BootChange[] {
  return [...mock, ...script].map((change) => ({
    target: change.target,
    apply: () => changes.apply(change),
  }));
}

function warnUnlessMethod({ namespace }: Acpi, out: Output, path: string): void {
  const node = getFollowingAlias(namespace, path);
  if (!node) printWarning(out, `${path} does not exist, so there is nothing to trace yet`);
  else if (!node.method) printWarning(out, `${node.path} is not a method, so there is nothing to trace`);
}

function inputPaths(files: readonly string[], { sample }: MachineFlags): readonly string[] {
  if (sample) return [sampleMachine(), ...files];
  if (files.length > 0) return files;
  throw new AmlError(
    'AE_NO_ACPI_TABLES',
    'no file is given; name a dump, a table or a folder, or try --sample',
  );
}

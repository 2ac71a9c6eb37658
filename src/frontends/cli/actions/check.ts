import { isAbsolute, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DEFAULT_LIMITS } from '../../../core/limits.js';
import type { Steps } from '../../../core/steps.js';
import { plural, printable } from '../../../core/text.js';
import { AmlError, findReferences, Acpi } from '../../../index.js';
import { isUnusablePreset } from '../../../machine/instruments/presets.js';
import { onFile, readUpTo, STANDARD_INPUT } from '../../../node/read.js';
import { writeWhole } from '../../../node/write.js';
import { inspect } from '../../../tools/check/check.js';
import { isAtLeast, type Severity } from '../../../tools/check/finding.js';
import {
  Baseline,
  listRules,
  type CheckOptions,
  type Progress,
  type Witness,
} from '../../../tools/check/index.js';
import { explainLog } from '../../../tools/check/log/explain.js';
import { didYouMean } from '../../../tools/suggest.js';
import { showFindings, showRules } from '../../text/findings.js';
import { jsonLine } from '../../text/json.js';
import { showLog } from '../../text/log.js';
import { printEvent, printWarning, toStandardError, type Output } from '../../text/output.js';
import { findingsToSarif } from '../../text/sarif.js';
import type { MachineFlags } from '../boot/flags.js';
import { bootQuietly, needsWholeBoot } from '../boot/machine.js';
import { evalCommandLine, withMachineFlags } from '../boot/witness.js';
import type { CheckFlags } from '../commands/check.js';
import type { CommandCall } from '../repl/command.js';
import type { Session } from '../repl/session.js';
import { EXIT } from '../terminal/output.js';
import { runWithProgress } from '../terminal/progress.js';
import { version } from '../version.js';
import { checkReplaceable, readBaseline } from './baseline.js';

interface CheckRequest extends CheckFlags, MachineFlags {
  readonly files: readonly string[];
  /** Called before anything is printed, if a finding or an entry of the log reaches `failOn`. */
  readonly onFailure?: () => unknown;
}

const STAGES: Readonly<Record<Progress['stage'], string>> = {
  boot: 'Booting a copy of the machine',
  analyse: 'Reading the code',
  run: 'Running the predefined methods',
  conclude: 'Comparing the results',
  search: 'Searching for runs that show the faults',
};

export async function fromShell(
  files: readonly string[],
  options: CheckFlags & MachineFlags,
  out: Output,
): Promise<number> {
  if (options.rules) {
    showRules(out);
    return EXIT.success;
  }
  const disable = readRuleNames(options.disable ?? []);
  if (options.writeBaseline !== undefined) checkReplaceable(options.writeBaseline);
  let status: number = EXIT.success;
  // A reader that closes the pipe ends the process while it prints, so the status must be set by then.
  const onFailure = () => (process.exitCode = status = EXIT.evaluationFailed);
  const acpi = bootSilently(files, options, options.format === 'sarif' ? toStandardError(out) : out);
  await report(acpi, out, { ...options, disable, files, onFailure });
  return status;
}

export async function fromRepl(
  session: Session,
  { options, signal }: CommandCall<CheckFlags>,
): Promise<void> {
  if (options.rules) {
    showRules(session.out);
    return;
  }
  // Standard input is where the REPL's own lines come from, so `-` is an ordinary name here.
  const log = options.log === '-' ? './-' : options.log;
  const disable = readRuleNames(options.disable ?? []);
  await session.perform(report, { ...options, log, disable, files: session.files }, signal);
}

async function report(acpi: Acpi, out: Output, options: CheckRequest, signal?: AbortSignal): Promise<void> {
  const { files, onFailure, log, all, disable, mock = [], script = [], query = [] } = options;
  if ([...mock, ...script, ...query].length > 0)
    printWarning(out, 'check works on a fresh boot, without mocks, scripts or queries');
  const { failOn = 'error', writeBaseline } = options;
  const fails = ({ severity }: { severity: Severity }) => isAtLeast(severity, failOn);
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const run = <T>(work: (options: CheckOptions) => Steps<T>) =>
    runWithProgress(
      (show) =>
        work({
          disable,
          baseline,
          onProgress: ({ stage, done, total }) =>
            show(STAGES[stage], stage === 'run' ? `${done} of ${total}` : undefined),
        }),
      signal,
    );
  const flags = { ...options, mock: [], script: [], query: [], repair: false };
  const withFlags = <T extends { readonly witness?: Witness | undefined }>(shown: T): T =>
    shown.witness ? { ...shown, witness: withMachineFlags(shown.witness, flags) } : shown;
  const commandFor = (witness: Witness) => evalCommandLine(files, witness);
  if (log !== undefined) {
    const explained = await run((settings) => explainLog(acpi, readLog(log), settings));
    const entries = explained.entries.map(({ finding, ...entry }) =>
      withFlags({ ...entry, ...(finding && { finding: withFlags(finding) }) }),
    );
    if (entries.some(fails)) onFailure?.();
    showLog(acpi, out, { ...explained, entries }, all, commandFor);
    return;
  }
  const { merged, acpi: copy } = await run((settings) => inspect(acpi, settings));
  if (writeBaseline !== undefined) {
    writeWhole(writeBaseline, Baseline.of(merged).toString());
    printEvent(out, `${printable(writeBaseline)} accepts ${plural(merged.length, 'finding')}.`);
    return;
  }
  if (merged.some(fails)) onFailure?.();
  const findings = merged.map(withFlags);
  if (options.format === 'sarif') {
    const input = files.find((file) => file !== '-');
    out.print(jsonLine(findingsToSarif(findings, { version: version(), input, uriOf, commandFor })));
  } else showFindings(copy, out, findings, { all: all ?? failOn === 'note', commandFor });
}

/** Code scanning matches a relative URI with the files of the repository. */
function uriOf(file: string): string {
  const path = relative('.', file);
  const parts = path.split(sep);
  return isAbsolute(path) || parts[0] === '..'
    ? pathToFileURL(file).href
    : parts.map(encodeURIComponent).join('/');
}

/** Reads lists of rules, such as `name-conditional,run-fault`. */
function readRuleNames(lists: readonly string[]): string[] {
  const known = listRules().map(({ name }) => name);
  const names = lists.flatMap((list) => list.split(',')).map((name) => name.trim());
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  const hint = didYouMean(unknown, known) || '; "check --rules" lists them';
  throw new AmlError('AE_BAD_PARAMETER', `there is no rule "${printable(unknown)}"${hint}`);
}

/** `-` is standard input. */
function readLog(file: string): Uint8Array {
  const { inputSize } = DEFAULT_LIMITS;
  const log = onFile(file, () => readUpTo(file === '-' ? STANDARD_INPUT : file, inputSize + 1));
  if (log.length > inputSize)
    throw new AmlError(
      'AE_LIMIT',
      `${printable(file)}: the log is too large; keep only its lines with "ACPI"`,
    );
  return log;
}

/**
 * The faults of the input are printed as usual. Those of the boot come back as findings, from the check's own
 * copy, so this machine boots only for a flag that needs it.
 */
function bootSilently(files: readonly string[], options: CheckFlags & MachineFlags, out: Output): Acpi {
  let isSilent = false;
  const warn = (line: string) => {
    if (!isSilent) out.warn(line);
  };
  const acpi = bootQuietly(files, options, { ...out, warn }, (_, boot) => {
    isSilent = !options.verbose && !options.traceBoot;
    if (needsWholeBoot(options) || options.log !== undefined) boot();
  });
  if (!options.verbose && !options.traceBoot) warnOfPresets(acpi, out);
  return acpi;
}

/**
 * A preset that has no effect is the user's mistake and no finding, so it must not go unsaid. One whose object
 * some table declares may still apply in the check's own boot, which guesses and loads more.
 */
function warnOfPresets(acpi: Acpi, out: Output): void {
  const isDeclared = (path: string) =>
    findReferences(acpi, path, { direct: true }).some(({ kind }) => kind === 'declare');
  const { presets } = Acpi.partsOf(acpi);
  for (const diagnostic of acpi.diagnostics) {
    const { path = '', message } = diagnostic;
    if (isUnusablePreset(diagnostic) || (presets.isUnmatched(diagnostic) && !isDeclared(path)))
      printWarning(out, message);
  }
}

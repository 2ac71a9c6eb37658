import { findReferences, type Acpi } from '../../../index.js';
import { printWarning, type Output } from '../../text/output.js';
import { openMachine } from '../boot/machine.js';
import { collect, type MachineOptions } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';
import type { CommandSpec } from './command.js';

interface CheckOptions {
  readonly all?: boolean;
  readonly disable?: readonly string[];
  readonly log?: string;
  readonly rules?: boolean;
}

export const CHANGES_IGNORED =
  'check works on a fresh boot, without mocks, scripts, queries or replaced methods';

export const checkCommand: CommandSpec<CheckOptions> = {
  name: 'check',
  summary: 'find what is wrong with the tables, and why',
  examples: [
    'acpidump.txt',
    'acpidump.txt --all --disable name-conditional',
    'acpidump.txt --log dmesg.txt',
    'acpidump.txt --json',
    '--rules',
  ],
  failure: 'an error is certain, or the log has one',
  addOptions: (command) =>
    command
      .option('-a, --all', 'print every finding, notes too')
      .option('--disable <rules>', 'turn rules off, with commas between them; may repeat', collect)
      .option('--log <file>', 'explain the ACPI errors in a kernel log; - is standard input')
      .option('--rules', 'list the rules'),
  async run(files, options, out) {
    const { checkLogFile, checkWithProgress, readRuleNames, showFindings, showLog, showRules } =
      await import('../actions/check.js');
    if (options.rules) {
      showRules(out);
      return EXIT.success;
    }
    const disable = readRuleNames(options.disable ?? []);
    const acpi = bootSilently(files, options, out);
    if (options.log !== undefined) {
      const report = checkLogFile(acpi, options.log, disable);
      showLog(acpi, out, report, options.all);
      return report.entries.some(({ severity }) => severity === 'error')
        ? EXIT.evaluationFailed
        : EXIT.success;
    }
    const findings = checkWithProgress(acpi, disable);
    showFindings(acpi, out, findings, options.all);
    const fails = findings.some(({ severity, certain }) => severity === 'error' && certain);
    return fails ? EXIT.evaluationFailed : EXIT.success;
  },
};

/** The faults of the input are printed as usual. Those of the boot come back as findings. */
function bootSilently(files: readonly string[], options: MachineOptions, out: Output): Acpi {
  let isSilent = false;
  const warn = (line: string) => {
    if (!isSilent) out.warn(line);
  };
  const acpi = openMachine(files, { ...options, quiet: true }, { ...out, print: warn, warn }, (_, boot) => {
    isSilent = !options.verbose && !options.traceBoot;
    boot();
  });
  const replacesMethod = options.replace?.some(({ target }) => !acpi.tables.find(target));
  if (options.mock ?? options.script ?? options.query ?? replacesMethod) printWarning(out, CHANGES_IGNORED);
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
  for (const { code, path, message } of acpi.diagnostics) {
    if (!message.includes('the preset ')) continue;
    if (code !== 'AE_NOT_FOUND' || path === undefined || !isDeclared(path)) printWarning(out, message);
  }
}

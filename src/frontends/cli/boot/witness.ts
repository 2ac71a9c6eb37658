// Turns a witness into the `eval` command that shows it on the user's machine.
import { hex } from '../../../core/text.js';
import { formatArgument } from '../../../machine/search/witness.js';
import type { Witness } from '../../../tools/solve/index.js';
import { flagOf } from '../options/spec.js';
import type { Change } from './changes.js';
import type { MachineFlags } from './flags.js';

/** The value of each use of a flag, or whether a switch is on. */
type FlagUses = string | number | boolean | undefined | readonly (string | number)[];
type OutputFlag = 'json' | 'verbose' | `trace${string}`;

/**
 * Puts the flags that describe the machine in front of the witness's own, so that `eval` needs only the files.
 * The caller leaves out any flag that its search did not honour.
 */
export function withMachineFlags(witness: Witness, flags: MachineFlags): Witness {
  const words = Object.entries(usesOf(flags)).flatMap(([key, uses]) =>
    [uses ?? []].flat().flatMap((use) => {
      if (typeof use === 'boolean') return use && !witness.args.includes(flagOf(key)) ? [flagOf(key)] : [];
      return [flagOf(key), String(use)];
    }),
  );
  return { ...witness, args: [...words, ...witness.args] };
}

/** The result's type makes the compiler ask for each new flag. */
function usesOf(flags: MachineFlags): Record<Exclude<keyof MachineFlags, OutputFlag>, FlagUses> {
  const { sample, fill, ec, lspci, osiSet, guess, osi, dropOsi, dialect, keepOrder, loadDynamic } = flags;
  const { earlyEcReg, strict, repair, moduleLevelCode, query, define, include, scope, cpp, iaslFlag } = flags;
  const assignment = ({ target, given }: Change) => `${target}=${given}`;
  return {
    ...{ sample, fill, ec, lspci, osiSet, guess, osi, dropOsi, dialect, keepOrder, loadDynamic },
    ...{ earlyEcReg, strict, repair, moduleLevelCode, query, define, include, scope, cpp, iaslFlag },
    edk2: flags.edk2,
    pcd: flags.pcd,
    forceInclude: flags.forceInclude,
    iaslWarnings: flags.iaslWarnings,
    linuxHandlers: flags.linuxHandlers,
    preset: Object.entries(flags.preset ?? {}).map(([path, value]) => `${path}=${formatArgument(value)}`),
    memory: flags.memory?.map(({ address, path }) => `${hex(address)}=${path}`),
    limit: Object.entries(flags.limit ?? {}).map(([name, value]) => `${name}=${value}`),
    mock: flags.mock?.map(assignment),
    script: flags.script?.map(assignment),
    replace: flags.replace?.map(assignment),
  };
}

/** Gives the command for a POSIX shell. */
export function evalCommandLine(files: readonly string[], { args }: Witness): string {
  const paths = files.map((file) => (/^-./.test(file) ? `./${file}` : file));
  return ['acpi-aml', 'eval', ...paths, ...args].map(quoteForShell).join(' ');
}

function quoteForShell(word: string): string {
  if (/^[\w./-][\w./=:,+@-]*$/.test(word)) return word;
  return `'${word.replaceAll("'", `'\\''`)}'`;
}

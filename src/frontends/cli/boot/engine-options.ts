// Turns the machine's flags into the library's options.
import { DEFAULT_LIMITS, limitError } from '../../../core/limits.js';
import { printable, quote } from '../../../core/text.js';
import { DEFAULT_OSI, LINUX_OSI, type AcpiOptions, type KnownState } from '../../../index.js';
import { onFile, readUpTo } from '../../../node/read.js';
import { printWarning, type Output } from '../../text/output.js';
import type { MachineFlags } from './flags.js';

export function engineOptions(options: MachineFlags, out: Output): AcpiOptions {
  const { fill, preset: presets, guess, dialect, strict, moduleLevelCode, limit: limits } = options;
  return {
    fill,
    presets,
    guess,
    dialect,
    strict,
    repair: options.repair,
    earlyEcReg: options.earlyEcReg,
    linuxHandlers: options.linuxHandlers,
    moduleLevelCode,
    limits,
    keepOrder: options.keepOrder,
    loadDynamic: options.loadDynamic,
    state: readState(options),
    osi: osiStrings(options, out),
  };
}

/** Reads the files of `--memory`, `--ec` and `--lspci`. They are never unpacked: any bytes are a valid image. */
function readState({ memory, ec, lspci, limit }: MachineFlags): KnownState {
  const limits = { ...DEFAULT_LIMITS, ...limit };
  const read = (name: string) => {
    const data = onFile(name, () => readUpTo(name, limits.inputSize + 1));
    if (data.length <= limits.inputSize) return { data, name };
    throw limitError(limits, 'inputSize', `${printable(name)}: the input is too large`);
  };
  return {
    memory: memory?.map(({ address, path }) => ({ address, ...read(path) })),
    ec: ec === undefined ? undefined : read(ec),
    lspci: lspci === undefined ? undefined : read(lspci),
  };
}

/** The strings that `--osi` adds to, and `--drop-osi` takes from. */
export function baseOsi({ osiSet }: MachineFlags): readonly string[] {
  return osiSet === 'linux' ? LINUX_OSI : DEFAULT_OSI;
}

/** The strings that the flags make `_OSI` answer true to. */
function osiStrings({ osiSet, osi = [], dropOsi = [] }: MachineFlags, out: Output): string[] {
  const base = baseOsi({ osiSet });
  const dropped = dropOsi.flatMap((pattern) => {
    const found = matchOsi(base, pattern);
    if (found.length === 0)
      printWarning(out, `--drop-osi ${quote(pattern)} matches none of the default strings`);
    return found;
  });
  return [...base.filter((feature) => !dropped.includes(feature)), ...osi];
}

/** A final `*` matches any ending. */
export function matchOsi(features: Iterable<string>, pattern: string): string[] {
  return [...features].filter((feature) =>
    pattern.endsWith('*') ? feature.startsWith(pattern.slice(0, -1)) : feature === pattern,
  );
}

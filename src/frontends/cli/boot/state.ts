import { DEFAULT_LIMITS, limitError } from '../../../core/limits.js';
import { printable } from '../../../core/text.js';
import type { KnownState } from '../../../index.js';
import { onFile, readUpTo } from '../../../node/read.js';
import type { MachineFlags } from './flags.js';

/** Reads the files of `--memory`, `--ec` and `--lspci`. They are never unpacked: any bytes are a valid image. */
export function readState({ memory, ec, lspci, limit }: MachineFlags): KnownState {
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

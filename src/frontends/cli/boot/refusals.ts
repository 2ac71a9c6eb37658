import { AmlError } from '../../../core/error.js';
import { flagOf } from '../options/spec.js';
import type { MachineFlags } from './flags.js';

/** The flags that a command cannot honour, each with what to do instead. */
export type Refusals = Partial<Record<keyof MachineFlags, string>>;

export function refusingTraces(remedy: string): Refusals {
  return {
    trace: remedy,
    traceMethod: remedy,
    traceStatements: remedy,
    traceOnce: remedy,
    traceBoot: remedy,
  };
}

export function refuseFlags(flags: MachineFlags, refusals: Refusals, why: string): void {
  for (const [name, remedy] of Object.entries(refusals)) {
    // The REPL gives an empty list for a kind of change that it has none of.
    if ([flags[name as keyof MachineFlags] ?? []].flat().length === 0) continue;
    throw new AmlError('AE_BAD_PARAMETER', `${flagOf(name)} ${why}; ${remedy}`);
  }
}

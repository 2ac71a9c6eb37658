import type { Kernel } from './kernel/kernel.js';
import type { KernelOptions } from './kernel/options.js';

/**
 * The options for a copy of a machine, on which code can be tried out unseen. It keeps the presets and the known
 * state, and has none of the host's memory, handlers or listeners.
 */
export function optionsForCopy({ options, limits, osi }: Kernel, maxSteps: number): KernelOptions {
  return {
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !/^on[A-Z]/.test(name))),
    memory: undefined,
    overrideTable: undefined,
    simulate: true,
    clock: 'virtual',
    osi,
    limits: { ...limits, steps: Math.min(limits.steps, maxSteps) },
  };
}

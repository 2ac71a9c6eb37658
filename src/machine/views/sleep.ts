import { badArgument, checkChoice, checkKeys } from '../../core/arguments.js';
import type { Procedure } from '../../interpreter/threads/procedure.js';
import type { Kernel } from '../kernel/kernel.js';

export interface SleepOptions {
  /** The paths of the devices that may wake the machine. Each needs a `_PRW`. */
  readonly wakeDevices?: readonly string[] | undefined;
}

/** Checks the arguments of `sleep`. `otherKeys` are the options that the caller reads itself. */
export function enterSleep(
  kernel: Kernel,
  state: number,
  options: SleepOptions,
  ...otherKeys: string[]
): Procedure<void> {
  checkChoice('the sleep state', state, [1, 2, 3, 4, 5]);
  checkKeys('the options', options, ['wakeDevices', ...otherKeys]);
  const paths = options.wakeDevices ?? [];
  if (!Array.isArray(options.wakeDevices ?? [])) throw badArgument('wakeDevices', 'an array of paths', paths);
  const devices = paths.map((path) => kernel.resolve(path));
  return kernel.sleep.enter(state, devices);
}

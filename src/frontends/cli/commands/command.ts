import type { Command } from 'commander';
import { AmlError, type Acpi } from '../../../index.js';
import { printError } from '../../text/errors.js';
import type { Output } from '../../text/output.js';
import { bootMachine } from '../boot/machine.js';
import type { MachineOptions } from '../boot/flags.js';
import { EXIT } from '../terminal/output.js';

/** One row of the table in main.ts. Every command also takes files and the machine's options. */
export interface CommandSpec<Options = object> {
  readonly name: string;
  readonly summary: string;
  /** What follows `acpi-aml NAME`. */
  readonly examples: readonly string[];
  /** What exit status 1 means, if not that an evaluation failed. */
  readonly failure?: string;
  addOptions(command: Command): unknown;
  /** Gives the exit status. An `AmlError` that escapes means unusable input. */
  run(files: readonly string[], options: Options & MachineOptions, out: Output): number | Promise<number>;
}

/** Sends everything to standard error, so that a listing can be redirected without the boot's `Debug` lines. */
export function toStandardError(out: Output): Output {
  return { ...out, print: (line) => out.warn(line) };
}

/** The `run` of a command that boots the machine and lists something. */
export function listing<Options>(
  show: (acpi: Acpi, out: Output, options: Options) => void | Promise<void>,
): CommandSpec<Options>['run'] {
  return async (files, options, out) => {
    const acpi = bootMachine(files, { ...options, quiet: true }, toStandardError(out));
    try {
      await show(acpi, out, options);
      return EXIT.success;
    } catch (error) {
      if (!(error instanceof AmlError)) throw error;
      printError(out, acpi, error);
      return EXIT.unusable;
    }
  };
}

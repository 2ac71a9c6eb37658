import type { Acpi } from '../../../index.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import type { OptionSpecs } from '../options/spec.js';
import type { CommandCall, ReplCommand } from '../repl/command.js';
import type { Session } from '../repl/session.js';

/** Declares a command, for the command line and the REPL. On the command line it also takes the machine's flags. */
export interface CommandSpec<Options = object> {
  readonly name: string;
  readonly summary: string;
  /** What follows `acpi-aml NAME`. */
  readonly examples: readonly string[];
  /** What exit status 1 means, if not that an evaluation failed. */
  readonly failure?: string;
  /** Set these if the command line takes words before its files. */
  readonly usage?: string;
  readonly details?: string;
  readonly options?: OptionSpecs<Options>;
  /** Set this to give the command to the REPL too. */
  readonly repl?: ReplForm;
  /** Imports the code, so that no other command pays for loading it. */
  load(): Promise<CommandAction<Options>>;
}

/** A `usage` of `[PATH]` alone stands for the option `path`, which is by default the scope. */
type ReplForm = Partial<
  Pick<ReplCommand, 'summary' | 'usage' | 'details' | 'examples' | 'worksWhileStopped' | 'completion'>
>;

/** The work on a booted machine. A number that it gives is the exit status. */
export type Perform<Options> = (
  acpi: Acpi,
  out: Output,
  options: Options & MachineFlags,
  signal?: AbortSignal,
) => unknown;

/** Most commands need only `perform`. `fromShell` and `fromRepl` each take its place in one front end. */
export interface CommandAction<Options> {
  perform?(...args: Parameters<Perform<Options>>): unknown;
  /** Takes the place of the whole boot on the command line, unless a flag needs that. Its faults are not printed. */
  bootBriefly?(acpi: Acpi): void;
  /** Gives `perform` the options that the words of a line in the REPL stand for. */
  readWords?(session: Session, words: readonly string[], options: Options): Partial<Options>;
  /** Gives the exit status. An `AmlError` that escapes means unusable input. */
  fromShell?(
    files: readonly string[],
    options: Options & MachineFlags,
    out: Output,
  ): number | Promise<number>;
  fromRepl?(session: Session, call: CommandCall<Options>): Promise<void>;
}

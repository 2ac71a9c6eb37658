import type { Acpi } from '../../../index.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import type { OptionSpecs, WordKind } from '../options/spec.js';
import type { CommandCall } from '../repl/command.js';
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

/** The fields mean what they do in a `ReplCommand`. A lone `[PATH]` is the option `path`, by default the scope. */
interface ReplForm {
  readonly usage?: string;
  readonly details?: string;
  readonly examples?: readonly string[];
  readonly worksWhileStopped?: boolean;
  /** For each word of `usage`, the kinds of word or the very words that fit. */
  readonly completion?: readonly (readonly WordKind[] | { readonly choices: readonly string[] })[];
}

/** The work on a booted machine. A number that it gives is the exit status. */
export type Perform<Options> = (
  acpi: Acpi,
  out: Output,
  options: Options & MachineFlags,
  signal?: AbortSignal,
) => unknown;

/** Most commands need only `perform`. Each of the others takes its place in one front end. */
export interface CommandAction<Options> {
  perform?(...args: Parameters<Perform<Options>>): unknown;
  /** Gives the exit status. An `AmlError` that escapes means unusable input. */
  fromShell?(
    files: readonly string[],
    options: Options & MachineFlags,
    out: Output,
  ): number | Promise<number>;
  fromRepl?(session: Session, call: CommandCall<Options>): Promise<void>;
}

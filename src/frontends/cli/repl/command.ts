import type { OptionSpecs } from '../options/spec.js';
import type { Session } from './session.js';

/** Gives possible completions of `word`. The caller drops those that do not match it. */
export type Completer = (session: Session, word: string) => readonly string[];

export interface ReplCommand<Options = object> {
  readonly name: string;
  /** Other names that people may type out of habit. `help` and completion leave them out. */
  readonly aliases?: readonly string[];
  /** The words after the name, those in brackets optional. The line is checked against this. */
  readonly usage: string;
  readonly options?: OptionSpecs<Options>;
  /** Whether it can run while the debugger holds the machine stopped. */
  readonly worksWhileStopped?: boolean;
  /** Set for the debugger's commands. Typed alone, a word that is also a name may then mean the name. */
  readonly debugs?: boolean;
  readonly summary: string;
  /** What `help NAME` adds to the summary. */
  readonly details?: string;
  readonly examples?: readonly string[];
  /** One for each word of `usage`. */
  readonly completion?: readonly Completer[];
  run(session: Session, call: CommandCall<Options>): void | Promise<void>;
}

export interface CommandCall<Options = object> {
  /** The line as it was typed. */
  readonly text: string;
  readonly words: readonly string[];
  readonly options: Options;
  /** Ctrl-C aborts it. */
  readonly signal: AbortSignal;
}

export function synopsis({ name, usage }: ReplCommand): string {
  return `${name} ${usage}`.trimEnd();
}

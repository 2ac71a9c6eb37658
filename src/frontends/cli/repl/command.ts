import type { OptionSpecs, WordKind } from '../options/spec.js';
import type { Session } from './session.js';

/** Gives possible completions of `word`. The caller drops those that do not match it. */
export type Completer = (session: Session, word: string) => readonly string[];

type WordSource = WordKind | Completer;

export interface ReplCommand<Options = object> {
  readonly name: string;
  /** Other names that people may type out of habit. `help` and completion leave them out. */
  readonly aliases?: readonly string[];
  /** The words after the name, those in brackets optional. The line is checked against this. */
  readonly usage: string;
  readonly options?: OptionSpecs<Options>;
  /** Set if it runs no AML on the present machine, and so works while the debugger holds that stopped. */
  readonly worksWhileStopped?: boolean;
  /** Set for the debugger's commands. Typed alone, a word that is also a name may then mean the name. */
  readonly debugs?: boolean;
  readonly summary: string;
  /** What `help NAME` adds to the summary. */
  readonly details?: string;
  readonly examples?: readonly string[];
  /** What Tab offers for each word of `usage`. A list offers the words of all its members. */
  readonly completion?: readonly (WordSource | readonly WordSource[])[];
  run(session: Session, call: CommandCall<Options>): void | Promise<void>;
}

export interface CommandCall<Options = object> {
  /** The line as it was typed. */
  readonly text: string;
  /** The same, without the command's name. */
  readonly rest: string;
  readonly words: readonly string[];
  readonly options: Options;
  /** Ctrl-C aborts it. */
  readonly signal: AbortSignal;
}

export function synopsis({ name, usage }: ReplCommand): string {
  return `${name} ${usage}`.trimEnd();
}

/** What Tab offers for a word in the REPL. */
export type WordKind = 'paths' | 'scopes' | 'methods' | 'spaces' | 'types' | 'tables' | 'files';

/** One option, for the command line and the REPL alike. */
export interface OptionSpec<Value = unknown> {
  readonly summary: string;
  /** A letter that stands for it after one dash. */
  readonly short?: string;
  /** What help calls its value. Without this, the option is a switch. */
  readonly value?: string;
  /** Reads the value, or throws an `AmlError`. `earlier` is its last result, if the option is repeated. */
  parse?(text: string, earlier: Value | undefined): Value;
  readonly choices?: readonly string[];
  /** Set for the path of an existing object, which the REPL looks up from its current scope. */
  readonly isPath?: boolean;
  readonly completion?: WordKind;
  readonly required?: boolean;
  /** Set for a switch that is written `--no-KEY`, and makes the value false. */
  readonly negated?: boolean;
  /** The keys of the options that cannot go with it. */
  readonly conflicts?: readonly string[];
  /** The heading that the command line's help puts it under. */
  readonly group?: string;
  /** Set where the other front end has no use for it, or has another way to say it. */
  readonly only?: 'shell' | 'repl';
}

/** The key `runtimeVersion` declares `--runtime-version`. */
export type OptionSpecs<Options> = { readonly [Key in keyof Options]-?: OptionSpec<Options[Key]> };

export interface NamedOption extends OptionSpec {
  readonly key: string;
  readonly flag: string;
}

export function optionsFor(where: 'shell' | 'repl', specs: object = {}): NamedOption[] {
  return Object.entries(specs as Record<string, OptionSpec>)
    .filter(([, { only = where }]) => only === where)
    .map(([key, spec]) => ({ ...spec, key, flag: flagOf(spec.negated ? `no-${key}` : key) }));
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The `parse` of an option that may repeat. */
export function collect(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

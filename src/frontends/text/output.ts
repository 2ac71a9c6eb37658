import { printable } from '../../core/text.js';

const STYLES = ['bold', 'dim', 'red', 'green', 'yellow', 'cyan', 'magenta'] as const;

export type Colors = Readonly<Record<(typeof STYLES)[number], (text: string) => string>>;

export function createColors(paint: (style: keyof Colors, text: string) => string): Colors {
  return Object.fromEntries(STYLES.map((style) => [style, (text: string) => paint(style, text)])) as Colors;
}

export const NO_COLORS = createColors((_, text) => text);

/** How many warnings of a long list are printed, unless `--verbose` is given. */
export const WARNINGS_SHOWN = 5;

/** Where text goes. Each front end supplies its own. */
export interface Output {
  /** Prints a result. */
  print(line: string): void;
  /** Prints a warning or an error, apart from the results. */
  warn(line: string): void;
  readonly colors: Colors;
  readonly json: boolean;
}

/** Prints what happens on the way to a result, and keeps it out of JSON. */
export function printEvent(out: Output, line: string): void {
  if (out.json) out.warn(line);
  else out.print(line);
}

export function printWarning(out: Output, message: string): void {
  out.warn(`${out.colors.yellow('warning:')} ${printable(message)}`);
}

/** Sends everything to standard error, so that a listing can be redirected without the boot's `Debug` lines. */
export function toStandardError(out: Output): Output {
  return { ...out, print: (line) => out.warn(line) };
}

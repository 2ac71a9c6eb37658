const STYLES = ['bold', 'dim', 'red', 'yellow', 'cyan', 'magenta'] as const;

export type Colors = Readonly<Record<(typeof STYLES)[number], (text: string) => string>>;

/** Loaded on first use, which output to a pipe never comes to. */
const util = () => process.getBuiltinModule('node:util');

export function createColors(enabled: boolean): Colors {
  const entries = STYLES.map((style) => [
    style,
    (text: string) => (enabled ? util().styleText(style, text, { validateStream: false }) : text),
  ]);
  return Object.fromEntries(entries) as Colors;
}

export function stripColors(line: string): string {
  return util().stripVTControlCharacters(line);
}

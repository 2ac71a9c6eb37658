import type { Acpi } from '../../../index.js';
import { printError } from '../../text/errors.js';
import { STYLES, type Colors } from '../../text/output.js';

const PLAIN = Object.fromEntries(STYLES.map((style) => [style, (text: string) => text])) as Colors;

/** Gives the text that the command line prints for an error. */
export function describeError(error: unknown, acpi?: Acpi): string {
  const lines: string[] = [];
  const add = (line: string) => void lines.push(line);
  printError({ print: add, warn: add, colors: PLAIN, json: false }, acpi, error);
  return lines.join('\n');
}

// Prints what a machine reports while it runs.
import { formatSite } from '../../core/error.js';
import { hex, plural } from '../../core/text.js';
import type { Acpi, Guess } from '../../index.js';
import { printEvent, printWarning, type Output } from './output.js';
import { fitsOutput, formatBrief, formatValue } from './values.js';

export function printEvents(acpi: Acpi, out: Output): void {
  const { magenta } = out.colors;
  acpi.onDebug((value) =>
    printEvent(out, `${magenta('Debug')} = ${fitsOutput(value) ? formatValue(value) : formatBrief(value)}`),
  );
  acpi.onNotify(({ path, value }) => printEvent(out, `${magenta('Notify')} (${path}, ${hex(value)})`));
}

export function printAssumptionsAndFatals(acpi: Acpi, out: Output): void {
  const { magenta } = out.colors;
  acpi.onGuess((guess) => out.warn(`${out.colors.cyan('guess:')} ${formatGuess(guess)}`));
  acpi.onFatal(({ type, code, argument }) =>
    printEvent(out, `${magenta('Fatal')} (${hex(type)}, ${hex(code)}, ${hex(argument)})`),
  );
}

/**
 * Prints the first `room` diagnostics. `lift` prints a count of the others, and removes the limit. After `stop`,
 * none is printed, and so none needs explaining.
 */
export function printWarnings(acpi: Acpi, out: Output, room: number): Record<'lift' | 'stop', () => void> {
  const hidden = new Map<string, number>();
  const stop = acpi.onDiagnostic(({ code, message }) => {
    if (room-- > 0) printWarning(out, message);
    else hidden.set(code, (hidden.get(code) ?? 0) + 1);
  });
  const lift = () => {
    if (room < 0) {
      const counts = Array.from(hidden, ([code, count]) => `${count} ${code}`).join(', ');
      printWarning(out, `${plural(-room, 'more warning')} (${counts}); --verbose prints all`);
    }
    room = Infinity;
  };
  return { lift, stop };
}

/** Writes a setting as the flag that keeps it. A path needs no backslash there, so no shell can mangle it. */
export function formatGuess({ kind, path, value, site }: Guess): string {
  return kind === 'setting'
    ? `--preset ${path.slice(1)}=${hex(value)} (assumed for the condition at ${formatSite(site)})`
    : `the device set ${path} to ${hex(value)} (assumed, to end the loop in ${site.path} at ${formatSite(site)})`;
}

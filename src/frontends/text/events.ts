// Prints what a machine reports while it runs.
import { hex, plural } from '../../core/text.js';
import type { Acpi } from '../../index.js';
import { formatGuess } from './guesses.js';
import { printEvent, printWarning, type Output } from './output.js';
import { fitsOutput } from './value-size.js';
import { formatBrief, formatValue } from './values.js';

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
 * Prints the first `room` diagnostics. The returned function prints a count of the others, and removes the
 * limit.
 */
export function printWarnings(acpi: Acpi, out: Output, room: number): () => void {
  const hidden = new Map<string, number>();
  acpi.onDiagnostic(({ code, message }) => {
    if (room-- > 0) printWarning(out, message);
    else hidden.set(code, (hidden.get(code) ?? 0) + 1);
  });
  return () => {
    if (room < 0) {
      const counts = Array.from(hidden, ([code, count]) => `${count} ${code}`).join(', ');
      printWarning(out, `${plural(-room, 'more warning')} (${counts}); --verbose prints all`);
    }
    room = Infinity;
  };
}

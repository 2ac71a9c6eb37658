import { describeErrorInterfaces } from '../../../drivers/apei/index.js';
import type { Output } from '../../text/output.js';
import type { MachineFlags } from '../boot/flags.js';
import { bootQuietly } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import { exercise } from './apei-exercise.js';
import { printInterfaces } from './apei-print.js';

export function fromShell(
  files: readonly string[],
  options: { exercise?: boolean } & MachineFlags,
  out: Output,
): number {
  const acpi = bootQuietly(files, options, out, (acpi, boot) => {
    if (acpi.tables.list().some((table) => table.autoload)) boot();
  });
  const interfaces = describeErrorInterfaces(acpi);
  const trials = options.exercise ? exercise(acpi) : undefined;
  printInterfaces(out, interfaces, trials);
  return trials?.store.error || trials?.injector.error ? EXIT.evaluationFailed : EXIT.success;
}

import { openMachine } from '../boot/machine.js';
import { EXIT } from '../terminal/output.js';
import { toStandardError, type CommandSpec } from './command.js';

export const apeiCommand: CommandSpec<{ exercise?: boolean }> = {
  name: 'apei',
  summary: 'describe the error interfaces, and name their faults',
  examples: ['acpidump.txt', 'hest.dat erst.dat --json', 'acpidump.txt --exercise'],
  addOptions: (command) =>
    command.option('--exercise', 'store a record and inject an error, on simulated firmware'),
  async run(files, options, out) {
    const acpi = openMachine(files, { ...options, quiet: true }, toStandardError(out), (acpi, boot) => {
      if (!acpi.tables.list().some((table) => table.autoload)) return;
      boot();
    });
    const [{ describeErrorInterfaces }, { exercise }, { printInterfaces }] = await Promise.all([
      import('../../../drivers/apei/report.js'),
      import('../actions/apei-exercise.js'),
      import('../actions/apei-print.js'),
    ]);
    const interfaces = describeErrorInterfaces(acpi);
    const trials = options.exercise ? exercise(acpi) : undefined;
    printInterfaces(out, interfaces, trials);
    return trials?.store.error || trials?.injector.error ? EXIT.evaluationFailed : EXIT.success;
  },
};

import { basename, dirname, join } from 'node:path';
import { Acpi, boot } from 'acpi-aml';
import { readInput, sampleMachine } from 'acpi-aml/node';
import { median, startTable, time } from './measure.js';

const WARM_UP = 30;

export function benchBoot({ runs, dumps }) {
  const heading = ['', 'AML in KB', 'warm boot', 'restore'];
  const print = startTable('Machines, in ms (restore in microseconds)', heading);
  for (const { label, tables } of [readMachine(sampleMachine()), ...dumps]) {
    for (let i = 0; i < WARM_UP; i++) boot(tables);
    const size = tables.reduce((total, { length }) => total + length, 0) / 1000;
    const warm = median(10 * runs + 1, () => time(() => boot(tables)));
    print(label, size, warm, 1000 * timeRestore(tables));
  }
}

/** With only the tables that hold AML. */
export function readMachine(path) {
  const { tables } = new Acpi();
  const loaded = tables.install(readInput(path)).filter((table) => table.autoload);
  const label = join(basename(dirname(path)), basename(path)).slice(-30);
  return { path, label, tables: loaded.map((table) => tables.read(table)) };
}

/** After what a test typically does: a mock, and a few evaluations. */
function timeRestore(tables) {
  const acpi = boot(tables);
  const saved = acpi.snapshot();
  const methods = [...acpi.namespace.walk()]
    .filter(({ name, type }) => name === '_STA' && type === 'Method')
    .slice(0, 4);
  return median(201, () => {
    for (const [index, { path }] of methods.entries()) {
      if (index === 0) acpi.mock(path, 0);
      acpi.evaluate(path);
    }
    return time(() => acpi.restore(saved));
  });
}

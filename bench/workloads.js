import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { boot } from 'acpi-aml';
import { compileAslFile } from 'acpi-aml/testing';
import { hasAcpiexec, inScratchFolder, median, run, startTable, time } from './measure.js';

const REPEATS = 200_000;
const CHECKSUMS = {
  LOOP: 0x950329d40n,
  WIDE: 0x87367de42e04807en,
  CALL: 0x61a80n,
  FLDS: 0x30d400n,
  DATA: 0x5b8891n,
  TEMP: 0x1850160n,
};

export function benchWorkloads({ runs }) {
  const table = compileAslFile(fileURLToPath(new URL('workloads.asl', import.meta.url)));
  const acpi = boot(table);
  const print = startTable(`Workloads at ${REPEATS} repeats, in ms`, [
    '',
    'first run',
    'median',
    'acpiexec',
    'ratio',
  ]);
  const ratios = inScratchFolder((folder) => {
    const file = join(folder, 'workloads.aml');
    writeFileSync(file, table);
    return Object.keys(CHECKSUMS).map((name) => {
      const measure = () => time(() => check(name, 'acpi-aml', acpi.evaluate(name, REPEATS)));
      const [first, ours] = [measure(), median(2 * runs + 1, measure)];
      const theirs = hasAcpiexec() ? timeAcpiexec(file, name, runs) : undefined;
      print(name, first, ours, theirs, theirs && theirs / ours);
      return theirs / ours;
    });
  });
  if (hasAcpiexec())
    print('geometric mean', '', '', '', ratios.reduce((a, b) => a * b) ** (1 / ratios.length));
}

/** Less the time of a run with one repeat, since acpiexec idles for a second before it exits. */
function timeAcpiexec(file, name, runs) {
  const execute = (repeats) => {
    const { stdout } = run('acpiexec', ['-dt', '-to', '600', '-b', `ex ${name} ${repeats}`, file]);
    return BigInt(`0x${/\[Integer\] = (\w+)/.exec(stdout)?.[1] ?? 0}`);
  };
  return median(runs, () => time(() => check(name, 'acpiexec', execute(REPEATS)))) - time(() => execute(1));
}

function check(name, who, checksum) {
  if (checksum !== CHECKSUMS[name]) throw new Error(`${who} gave the checksum ${checksum} for ${name}`);
}

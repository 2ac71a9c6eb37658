import { boot } from 'acpi-aml';
import { readInput, sampleMachine } from 'acpi-aml/node';
import { compileAsl } from 'acpi-aml/testing';
import { median, memoryInUse, startTable, time } from './measure.js';

const PAGE = 4096;
const repeat = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const nameOf = (index) => (index + 10 * 36 ** 3).toString(36).toUpperCase();
const compile = (text) => compileAsl(text, { flags: ['-oa', '-cr', '-va'] });

/** Each takes a size, and gives the work to measure, which gives what it keeps alive. */
const SCALING = {
  'names in one scope': [2000, (count) => booter(repeat(count, (i) => `Name (\\${nameOf(i)}, ${i})`))],
  'table size': [
    500,
    (count) =>
      booter(
        repeat(
          count,
          (i) =>
            `Device (\\${nameOf(i)}) { Name (_ADR, ${i}) Method (_STA) { Return (15) } Name (DATA, Package () { 1, "two" }) }`,
        ),
      ),
  ],
  'pages touched': [
    2000,
    (count) => {
      const start = booter(`
        Method (POKE, 1, Serialized) { OperationRegion (MEM, SystemMemory, Arg0 * ${PAGE}, 1) Field (MEM, ByteAcc, NoLock, Preserve) { CELL, 8 } CELL = 1 }
        Method (MAIN, 1) { For (Local0 = 0, Local0 < Arg0, Local0++) { POKE (Local0) } }`);
      return () => {
        const acpi = start();
        acpi.evaluate('MAIN', count);
        return acpi;
      };
    },
  ],
};

function booter(text) {
  const table = compile(text);
  return () => boot(table);
}

export function benchGrowth({ runs }) {
  const scaling = startTable('Ten times the size', ['', 'ms', 'times', 'KB', 'times']);
  for (const [name, [size, prepare]] of Object.entries(SCALING)) {
    const works = [prepare(size), prepare(10 * size)];
    for (const work of works) median(10, () => time(work));
    // The small one runs ten times over, so that both meet as many garbage collections.
    const small = median(6 * runs + 1, () => time(() => Array.from({ length: 10 }, works[0]))) / 10;
    const large = median(6 * runs + 1, () => time(works[1]));
    const [few, many] = [keptBy(works[0], 50), keptBy(works[1], 5)];
    scaling(`${size} ${name}`, small, large / small, few / 1000, many / few);
  }

  const flat = startTable('Memory gained, after a tenth as many to warm up', ['', 'KB', 'microseconds']);
  const sample = readInput(sampleMachine());
  const acpi = boot(sample);
  const report = (name, count, action) => {
    for (let i = 0; i < count / 10; i++) action();
    const before = memoryInUse();
    const elapsed = time(() => {
      for (let i = 0; i < count; i++) action();
    });
    flat(`${count} ${name}`, (memoryInUse() - before) / 1000, (1000 * elapsed) / count);
  };
  report('evaluations', 1_000_000, () => acpi.evaluate('\\_SB.PCI0._CRS'));
  report('boots', 1000, () => boot(sample));
  report('loads and unloads', 1000, () => {
    acpi.tables.unload('SSDT1');
    acpi.tables.load('SSDT1');
  });
}

function keptBy(work, count) {
  const before = memoryInUse();
  const kept = Array.from({ length: count }, work);
  return (memoryInUse() - before) / kept.length;
}

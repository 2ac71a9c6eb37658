// The process in which one build is measured. Its first message is the job, and each later one asks for a sample.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { memoryInUse, timeOnBothClocks } from './measure.js';

const EMBEDDED_CONTROL = 3;
const REPEATS_PER_RECORDING = 100;
const ACCESSES_PER_REPEAT = 4;

const importFrom = (build, name) =>
  import(pathToFileURL(createRequire(join(build, 'package.json')).resolve(name)).href);

/** A sample's result is the number of calls that failed. With `weigh`, a sample is the bytes held instead. */
async function preparePass({ build, tables, calls }) {
  const { AmlError, boot } = await importFrom(build, 'acpi-aml');
  const pass = (kept) => {
    const { result: acpi, ...booting } = timeOnBothClocks(() => boot(tables));
    kept?.push(acpi);
    const { result, wall, cpu } = timeOnBothClocks(() => {
      let failed = 0;
      for (const { path, args } of calls) {
        try {
          acpi.evaluate(path, ...args);
        } catch (error) {
          if (!(error instanceof AmlError)) throw error;
          failed++;
        }
      }
      return failed;
    });
    return { result, booting, wall: booting.wall + wall, cpu: booting.cpu + cpu };
  };
  return ({ weigh }) => (weigh ? bytesHeld(pass) : pass());
}

/** What one more machine adds to the heap. V8's own code for the engine is there after the first, so it is left out. */
function bytesHeld(pass) {
  const kept = [];
  const [before, after] = [1, 2].map(() => {
    pass(kept);
    return memoryInUse();
  });
  return after - before;
}

/** A sample's result is the workload's checksum. */
async function prepareWorkloads({ build, table }) {
  const { boot } = await importFrom(build, 'acpi-aml');
  const { loadMachine } = await importFrom(build, 'acpi-aml/testing');
  const acpi = boot(table);
  const machine = loadMachine(table);
  const registers = new Uint8Array(256);
  acpi.regions.install(EMBEDDED_CONTROL, {
    read: ({ address }) => registers[Number(address)],
    write: ({ address, value }) => void (registers[Number(address)] = Number(value)),
  });
  return ({ name, repeats, recorded }) =>
    timeOnBothClocks(() => (recorded ? record(machine, name, repeats) : acpi.evaluate(name, repeats)));
}

/** Makes many short recordings, as a test suite does. */
function record(machine, name, repeats) {
  let checksum = 0n;
  for (let done = 0; done < repeats; done += REPEATS_PER_RECORDING) {
    const { result, error, accesses } = machine.record(name, REPEATS_PER_RECORDING);
    if (error) throw error;
    if (accesses.length !== ACCESSES_PER_REPEAT * REPEATS_PER_RECORDING)
      throw new Error(`a recording of ${name} has ${accesses.length} accesses`);
    checksum += result;
  }
  return checksum;
}

process.once('message', async (job) => {
  const sample = await (job.calls ? preparePass(job) : prepareWorkloads(job));
  process.on('message', (request) => process.send(sample(request)));
  process.send('ready');
});

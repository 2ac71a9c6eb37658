import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileAslFile } from 'acpi-aml/testing';
import {
  formatRatio,
  geometricMean,
  inScratchFolder,
  inTurns,
  median,
  medianOf,
  run,
  startTable,
  time,
} from './measure.js';
import { withWorkers } from './start-worker.js';

/** The methods of workloads.asl. ACPICA and uACPI give the same checksums. */
export const WORKLOADS = [
  { name: 'LOOP', repeats: 200_000, checksum: 0x950329d40n },
  { name: 'WIDE', repeats: 200_000, checksum: 0x87367de42e04807en },
  { name: 'CALL', repeats: 200_000, checksum: 0x61a80n },
  { name: 'FLDS', repeats: 200_000, checksum: 0x30d400n },
  { name: 'DATA', repeats: 200_000, checksum: 0x5b8891n },
  { name: 'TEMP', repeats: 200_000, checksum: 0x1850160n },
  { name: 'INDX', repeats: 50_000, checksum: 0x2a5620n },
  { name: 'BANK', repeats: 50_000, checksum: 0x6ee308n },
  { name: 'LCKS', repeats: 50_000, checksum: 0x249f0n },
  { name: 'DSMS', repeats: 50_000, checksum: 0xc65d4n },
  { name: 'CRST', repeats: 20_000, checksum: 0x65aeecn },
  { name: 'HOST', repeats: 50_000, checksum: 0x4a86d3b0n },
  { name: 'RECD', repeats: 50_000, checksum: 0x25c3f8n, recorded: true },
];

export const compileWorkloads = () =>
  compileAslFile(fileURLToPath(new URL('workloads.asl', import.meta.url)), { flags: ['-oa'] });

export async function benchWorkloads({ runs, clock, builds, workloads, acpiexec }) {
  const table = compileWorkloads();
  const rivals = [...(builds.length > 1 ? ['other build'] : []), ...(acpiexec ? ['acpiexec'] : [])];
  const heading = [
    '',
    'repeats',
    'first run',
    'median',
    ...rivals.flatMap((rival) => [rival, 'times as fast']),
  ];
  const print = startTable('Workloads, in ms', heading);
  const ratios = rivals.map(() => []);
  await withWorkers(builds, { table }, async (workers) => {
    for (const workload of workloads) {
      const measure = async (worker) => {
        const sample = await worker.sample(workload);
        check(workload, builds[workers.indexOf(worker)], sample.result);
        return sample[clock];
      };
      const [[first]] = await inTurns(1, workers, measure);
      const [ours, ...theirs] = (await inTurns(2 * runs + 1, workers, measure)).map(medianOf);
      if (acpiexec) theirs.push(timeAcpiexec(table, workload, runs));
      theirs.forEach((figure, index) => ratios[index].push(figure / ours));
      const comparisons = theirs.flatMap((figure) => [figure, formatRatio(figure / ours)]);
      print(workload.name, String(workload.repeats), first, ours, ...comparisons);
    }
  });
  if (rivals.length > 0)
    print('geometric mean', '', '', '', ...ratios.flatMap((each) => ['', formatRatio(geometricMean(each))]));
}

/** Less the time of a run with one repeat, since acpiexec idles for a second before it exits. */
function timeAcpiexec(table, workload, runs) {
  return inScratchFolder((folder) => {
    const file = join(folder, 'workloads.aml');
    writeFileSync(file, table);
    const execute = (repeats) => {
      const { stdout } = run('acpiexec', ['-dt', '-to', '600', '-b', `ex ${workload.name} ${repeats}`, file]);
      return BigInt(`0x${/\[Integer\] = (\w+)/.exec(stdout)?.[1] ?? 0}`);
    };
    const whole = median(runs, () => time(() => check(workload, 'acpiexec', execute(workload.repeats))));
    return whole - time(() => execute(1));
  });
}

function check({ name, checksum }, who, result) {
  if (result !== checksum) throw new Error(`${who} gave the checksum 0x${result?.toString(16)} for ${name}`);
}

// A pass boots a machine and makes each of its calls once, which is how real firmware mostly runs.
import { formatRatio, inTurns, medianOf, startTable } from './measure.js';
import { withWorkers } from './start-worker.js';

const WARM_UP = 10;

export const benchFirstPass = (options) =>
  benchPass('First pass in a process', options, (rounds, job) =>
    inTurns(rounds, options.builds, (build) => withWorkers([build], job, ([worker]) => worker.sample())),
  );

export const benchWarmPass = (options) =>
  benchPass('Warm pass on a new instance', options, (rounds, job) =>
    withWorkers(options.builds, job, async (workers) => {
      await inTurns(WARM_UP, workers, (worker) => worker.sample());
      return inTurns(rounds, workers, (worker) => worker.sample());
    }),
  );

export async function benchMemory({ runs, builds, machines }) {
  const comparison = builds.length > 1 ? ['other build', 'times less'] : [];
  const print = startTable('Memory held after a pass, in MB', ['', 'held', ...comparison]);
  for (const { label, tables, calls } of machines) {
    const samples = await withWorkers(builds, { tables, calls }, (workers) =>
      inTurns(runs, workers, (worker) => worker.sample({ weigh: true })),
    );
    const [ours, other] = samples.map((bytes) => medianOf(bytes) / 1e6);
    print(label, ours, ...(other ? [other, formatRatio(other / ours)] : []));
  }
}

async function benchPass(title, { runs, clock, builds, machines }, takeSamples) {
  const comparison = builds.length > 1 ? ['other build', 'times as fast'] : [];
  const print = startTable(`${title}, in ms`, ['', 'calls', 'failing', 'boot', 'whole pass', ...comparison]);
  const total = (samples) => medianOf(samples.map((sample) => sample[clock]));
  for (const { label, tables, calls } of machines) {
    const [ours, other] = await takeSamples(2 * runs + 1, { tables, calls });
    const failing = ours[0].result;
    print(
      label,
      String(calls.length),
      // Builds that fail on different calls do different work, so both counts are shown.
      other && other[0].result !== failing ? `${failing} / ${other[0].result}` : String(failing),
      total(ours.map(({ booting }) => booting)),
      total(ours),
      ...(other ? [total(other), formatRatio(total(other) / total(ours))] : []),
    );
  }
}

// Times whole runs of the command, from the start of the process to its end, as a user waits for them.
import { join } from 'node:path';
import { formatRatio, inTurns, medianOf, run, startTable, timeOnBothClocks } from './measure.js';

/** A parent cannot ask Node what its child used, so the child says so as it ends. */
const TELL_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error("usage",JSON.stringify(process.resourceUsage())))';

const COMMANDS = {
  eval: (path) => ['eval', path, '-e', '\\_REV'],
  disassemble: (path) => ['disassemble', path, '--table', 'DSDT'],
};

export async function benchCommands({ runs, clock, builds, machines }) {
  const comparison = builds.length > 1 ? ['other build', 'times as fast'] : [];
  const print = startTable('Commands, in ms', ['', 'command', 'peak MB', 'whole process', ...comparison]);
  const measure = async (label, name, subjects) => {
    // The first run fills the file cache, and Node's compile cache where there is one.
    await inTurns(1, subjects, runNode);
    const samples = await inTurns(2 * runs + 1, subjects, runNode);
    const [ours, other] = samples.map((each) => medianOf(each.map((sample) => sample[clock])));
    const peak = medianOf(samples[0].map((sample) => sample.peak));
    print(label, name, peak, ours, ...(other ? [other, formatRatio(other / ours)] : []));
  };
  const inEachBuild = (args) => builds.map((build) => [join(build, 'dist/cli.cjs'), ...args]);

  await measure('', 'bare Node', [['-e', '0']]);
  await measure('', '--version', inEachBuild(['--version']));
  for (const { label, path } of machines)
    for (const [name, argsFor] of Object.entries(COMMANDS))
      await measure(label, name, inEachBuild(argsFor(path)));
}

function runNode(args) {
  const { result, wall } = timeOnBothClocks(() => run(process.execPath, ['--import', TELL_USAGE, ...args]));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(result.stderr)[1]);
  return { wall, cpu: (userCPUTime + systemCPUTime) / 1000, peak: maxRSS / 1000 };
}

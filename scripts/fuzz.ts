// Fuzzes the parser, the interpreter and the dump reader (docs/reference/limits.md). Run it from the project root.
import { parseArgs } from 'node:util';
import { readCorpus } from './fuzz/inputs.js';
import { runTrial, Tally } from './fuzz/trial.js';
import { startWatchdog } from './fuzz/watchdog.js';

const USAGE = 'usage: npm run fuzz -- [--seed N] [--count N | --seconds N]';
const SECONDS_PER_INPUT = 5;
const MEBIBYTES = 512;
const MOST_FAILURES = 10;

function readArguments(): { seed: number; count: number; seconds: number } {
  try {
    const number = { type: 'string' } as const;
    const { values } = parseArgs({ options: { seed: number, count: number, seconds: number } });
    for (const [name, text] of Object.entries(values)) {
      if (!/^\d{1,9}$/.test(text)) throw new Error(`--${name} takes a whole number of up to 9 digits`);
    }
    if (values.count && values.seconds) throw new Error('give --count or --seconds, not both');
    const { seed = 1, count = Infinity, seconds = values.count ? Infinity : 10 } = values;
    return { seed: Number(seed), count: Number(count), seconds: Number(seconds) };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

function list(counts: ReadonlyMap<string, number>): string {
  const sorted = [...counts].sort((a, b) => b[1] - a[1]);
  return sorted.map(([key, count]) => `${key} ${count}`).join(', ');
}

const { seed: first, count, seconds } = readArguments();
// Most inputs fail, and stacks take much of the time. A single input, as in a reproduction, has them.
if (count > 1) Error.stackTraceLimit = 0;
const corpus = readCorpus('asl-fixtures');
const watch = startWatchdog(SECONDS_PER_INPUT, MEBIBYTES);
const tally = new Tally();
const start = performance.now();
const elapsed = () => (performance.now() - start) / 1000;
let [done, failures, slowest] = [0, 0, 0];

for (; done < count && elapsed() < seconds && failures < MOST_FAILURES; done++) {
  const seed = first + done;
  const before = elapsed();
  watch(seed);
  try {
    await runTrial(seed, corpus, tally);
  } catch (error) {
    failures++;
    console.error(`FAILED: --seed ${seed} --count 1\n`, error);
  }
  slowest = Math.max(slowest, elapsed() - before);
  // Lets the timers and messages of finished instances go.
  if (done % 64 === 0) await new Promise(setImmediate);
}

const peak = Math.round(process.resourceUsage().maxRSS / 1024);
console.log(`${done} inputs from seed ${first} and ${corpus.length} fixtures: ${failures} failed`);
console.log(`${elapsed().toFixed(0)} s; slowest input ${slowest.toFixed(2)} s; peak memory ${peak} MiB`);
console.log(`inputs: ${list(tally.inputs)}\noutcomes: ${list(tally.outcomes)}`);
process.exitCode = failures > 0 ? 1 : 0;

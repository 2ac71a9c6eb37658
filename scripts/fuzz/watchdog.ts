import { Worker } from 'node:worker_threads';

// Plain JavaScript, since a worker does not inherit tsx's loader.
const WATCH = `
const { writeSync } = require('node:fs');
const { current, seconds, mebibytes } = require('node:worker_threads').workerData;
let seed, since;
setInterval(() => {
  if (seed !== Atomics.load(current, 0)) [seed, since] = [Atomics.load(current, 0), Date.now()];
  const slow = Date.now() - since > seconds * 1000;
  if (!slow && process.memoryUsage.rss() < mebibytes * 2 ** 20) return;
  const what = slow ? 'runs for more than ' + seconds + ' s' : 'takes more than ' + mebibytes + ' MiB';
  writeSync(2, 'FAILED: --seed ' + seed + ' --count 1 ' + what + '\\n');
  process.kill(process.pid, 'SIGKILL');
}, 50);
`;

/** Ends this process, naming the seed, if one input passes a cap. Gives the function to tell each seed to. */
export function startWatchdog(seconds: number, mebibytes: number): (seed: number) => void {
  const current = new Uint32Array(new SharedArrayBuffer(4));
  new Worker(WATCH, { eval: true, execArgv: [], workerData: { current, seconds, mebibytes } }).unref();
  return (seed) => void Atomics.store(current, 0, seed);
}
